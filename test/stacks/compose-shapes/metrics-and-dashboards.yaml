services:
  dashboards:
    image: dashboards:latest
    user: '472'
    environment: [ADMIN_USER=admin, 'ADMIN_PASSWORD=${ADMIN_PASSWORD:?set it in .env}']
    volumes: ['./provisioning:/etc/dashboards/provisioning']
    ports: ['13001:3000']
  metrics:
    image: metrics:latest
    command: ['--config.file=/etc/metrics/metrics.yml']
    configs: [{ source: metrics, target: /etc/metrics/metrics.yml }]
    volumes: ['samples:/samples']
    ports: ['19090:9090']
configs:
  metrics: { file: ./metrics.yml }
volumes:
  samples:
