# Scrapes the exporters of tenants' databases and caches, and sends their samples to the main
# Prometheus. Exporters are published on the host's loopback by default, so this one runs on the
# host's network. scrape-exporters.sh fills in the capitalised words.
global:
  scrape_interval: 30s

scrape_configs:
  - job_name: cloudyard-databases
    http_sd_configs:
      - url: http://API_ADDRESS/metrics/database-exporters
        authorization: { type: Bearer, credentials_file: token }
        refresh_interval: 15s
    # A tenant decides how many tables, and so how many series, a database has.
    sample_limit: 10000
    body_size_limit: 10MB

remote_write:
  - url: http://PROMETHEUS_ADDRESS/api/v1/write
