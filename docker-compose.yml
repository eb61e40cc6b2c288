# sh deploy/make-env.sh && docker compose up -d --scale worker=3
# Settings go in .env. See docs/operating/deployment.md.
name: cloudyard

x-confined: &confined
  read_only: true
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  restart: unless-stopped
  logging:
    driver: json-file
    options: { max-size: 10m, max-file: '5' }

x-cloudyard: &cloudyard
  <<: *confined
  image: cloudyard:local
  pull_policy: never
  init: true

x-server: &server
  <<: *cloudyard
  # A server is gone within 25 s of SIGTERM.
  stop_grace_period: 30s
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

x-blobs: &blobs data:/var/lib/cloudyard

# Whoever can write to this socket is root on the host.
x-socket: &socket ${DOCKER_SOCKET:-/var/run/docker.sock}:/var/run/docker.sock
# SELinux lets no labelled container connect to the engine.
x-socket-security: &socket-security ['no-new-privileges:true', 'label=disable']
x-socket-group: &socket-group ${DOCKER_GID:?run sh deploy/make-env.sh to make .env}

# All that the api is given. A name without a value is passed on from .env, if it is set there.
x-settings: &settings
  HOST: 0.0.0.0
  PORT: 8080
  DATABASE_URL: &database-url postgres://cloudyard:${POSTGRES_PASSWORD:?run sh deploy/make-env.sh to make .env}@postgres/cloudyard
  REDIS_URL: redis://:${REDIS_PASSWORD:?run sh deploy/make-env.sh to make .env}@redis
  CLOUDYARD_MASTER_KEY: ${CLOUDYARD_MASTER_KEY:?run sh deploy/make-env.sh to make .env}
  CLOUDYARD_OPERATOR_KEY: ${CLOUDYARD_OPERATOR_KEY:?run sh deploy/make-env.sh to make .env}
  CLOUDYARD_DATA: /var/lib/cloudyard
  # The relay that instances call is on the host's network, so it uses the published port.
  CLOUDYARD_API_ADDRESS: ${CLOUDYARD_API_ADDRESS:-127.0.0.1:${API_PORT:-8080}}
  # There is no balancer to wait for, and the grace period has no room for a delay.
  CLOUDYARD_SHUTDOWN_DELAY_SECONDS: 0
  CLOUDYARD_API_DOMAIN:
  CLOUDYARD_APPS_DOMAIN:
  CLOUDYARD_BLOB_STORE:
  CLOUDYARD_CLUSTER_IMAGES:
  CLOUDYARD_DATABASE_IMAGES:
  CLOUDYARD_DATABASE_POOL:
  CLOUDYARD_DISCOVERY_TOKEN:
  CLOUDYARD_DNS_SERVERS:
  CLOUDYARD_ELASTIC_IPS:
  CLOUDYARD_FUNCTION_RUNTIMES:
  CLOUDYARD_HOSTNAMES:
  CLOUDYARD_HOST_TIMEOUT_FACTOR:
  CLOUDYARD_HTTPS_PORT:
  CLOUDYARD_HTTP_PORT:
  CLOUDYARD_IMAGE_STORE_GB:
  CLOUDYARD_LOG_LEVEL:
  CLOUDYARD_MESSAGE_RATE_LIMIT:
  CLOUDYARD_NETWORK_MBPS:
  CLOUDYARD_NEXT_MASTER_KEY:
  CLOUDYARD_OIDC_CLIENT_ID:
  CLOUDYARD_OIDC_CLIENT_SECRET:
  CLOUDYARD_OIDC_ISSUER:
  CLOUDYARD_QUEUE_MAX_MB:
  CLOUDYARD_RATE_LIMIT:
  CLOUDYARD_S3_ACCESS_KEY_ID:
  CLOUDYARD_S3_ENDPOINT:
  CLOUDYARD_S3_REGION:
  CLOUDYARD_S3_SECRET_ACCESS_KEY:
  CLOUDYARD_SIGNUP:
  CLOUDYARD_TRUSTED_PROXIES:
  CLOUDYARD_VAULT_MOUNT:
  CLOUDYARD_VAULT_NAMESPACE:
  CLOUDYARD_VAULT_SHARED_KEYS:
  CLOUDYARD_VAULT_TOKEN:
  CLOUDYARD_VAULT_URL:
  OTEL_EXPORTER_OTLP_ENDPOINT:
  OTEL_EXPORTER_OTLP_HEADERS:
  OTEL_EXPORTER_OTLP_TRACES_ENDPOINT:
  OTEL_TRACES_SAMPLER:
  OTEL_TRACES_SAMPLER_ARG:

services:
  postgres:
    <<: *confined
    # Another major version cannot read this one's files. See docs/operating/deployment.md.
    image: postgres:17-bookworm
    user: postgres
    # A server may open 22 connections, so the default of 100 would stop at four.
    command: [postgres, -c, max_connections=300, -c, shared_buffers=512MB]
    environment:
      # From version 18 the image has another default, and would refuse the volume below.
      PGDATA: /var/lib/postgresql/data
      POSTGRES_USER: cloudyard
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run sh deploy/make-env.sh to make .env}
    volumes: ['postgres:/var/lib/postgresql/data']
    tmpfs: ['/tmp:mode=1777', '/var/run/postgresql:mode=1777']
    shm_size: 256m
    stop_grace_period: 60s
    healthcheck:
      # Over TCP, since the server that sets up a new database listens only on its socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=cloudyard]
      interval: 3s
      start_period: 60s

  redis:
    <<: *confined
    image: redis:7-bookworm
    user: redis
    # It holds nothing that matters, so it saves nothing.
    command: [redis-server, --save, '', --requirepass, '${REDIS_PASSWORD}']
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD}
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 3s

  migrate:
    <<: *cloudyard
    build: .
    command: [migrate]
    environment:
      DATABASE_URL: *database-url
    restart: 'no'
    healthcheck: { disable: true }
    depends_on:
      postgres: { condition: service_healthy }

  # Rebuilds the system images that an upgrade has outdated. Workers build those that are missing.
  images:
    <<: *cloudyard
    entrypoint: [cloudyard, images, update]
    environment:
      DOCKER_HOST: unix:///var/run/docker.sock
      CLOUDYARD_DATA: /tmp
      CONDA_CHANNEL_ALIAS:
    volumes: [*socket]
    group_add: [*socket-group]
    security_opt: *socket-security
    tmpfs: ['/tmp:mode=1777']
    network_mode: none
    restart: on-failure:3
    healthcheck: { disable: true }

  api:
    <<: *server
    environment:
      <<: *settings
      ROLE: api
    volumes: [*blobs]
    ports: ['${API_BIND:-127.0.0.1}:${API_PORT:-8080}:8080']

  worker:
    <<: *server
    # For the settings that only workers read.
    env_file: [{ path: .env, required: false }]
    environment:
      <<: *settings
      ROLE: worker
      DOCKER_HOST: unix:///var/run/docker.sock
      CLOUDYARD_WORKER_KEY: ${CLOUDYARD_WORKER_KEY:?run sh deploy/make-env.sh to make .env}
    volumes: [*blobs, *socket]
    group_add: [*socket-group]
    security_opt: *socket-security

  prometheus:
    <<: *confined
    profiles: [monitoring]
    image: prom/prometheus:v3.5.0
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --web.enable-remote-write-receiver
    volumes: ['./deploy/prometheus:/etc/prometheus:ro,z', 'prometheus:/prometheus']
    ports: ['127.0.0.1:${PROMETHEUS_PORT:-9090}:9090']

  # Tenants' database exporters are published on the host, where the service above cannot reach them.
  exporter-scraper:
    <<: *confined
    profiles: [monitoring]
    image: prom/prometheus:v3.5.0
    entrypoint: [sh, /etc/prometheus/scrape-exporters.sh, --storage.tsdb.path=/prometheus]
    environment:
      CLOUDYARD_DISCOVERY_TOKEN:
      API_ADDRESS: ${API_BIND:-127.0.0.1}:${API_PORT:-8080}
      PROMETHEUS_ADDRESS: 127.0.0.1:${PROMETHEUS_PORT:-9090}
    network_mode: host
    volumes: ['./deploy/prometheus:/etc/prometheus:ro,z', 'exporter-scraper:/prometheus']
    tmpfs: ['/tmp:mode=1777']
    depends_on: [prometheus]

  grafana:
    <<: *confined
    profiles: [monitoring]
    image: grafana/grafana:12.2.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?run sh deploy/make-env.sh to make .env}
      GF_ANALYTICS_REPORTING_ENABLED: 'false'
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/cloudyard.json
    volumes:
      - ./deploy/grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro,z
      - ./deploy/grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro,z
      - ./deploy/grafana/dashboards:/etc/grafana/dashboards:ro,z
      - grafana:/var/lib/grafana
    tmpfs: ['/tmp:mode=1777']
    ports: ['127.0.0.1:${GRAFANA_PORT:-3000}:3000']
    depends_on: [prometheus]

volumes:
  postgres:
  data:
  prometheus:
  exporter-scraper:
  grafana:
