x-app: &app
  build: .
  environment:
    DATABASE_URL: postgres://app:${POSTGRES_PASSWORD}@db:5432/app
    BROKER_URL: redis://redis:6379/0
services:
  migrate:
    <<: *app
    command: manage migrate
    depends_on:
      db: { condition: service_healthy }
  web:
    <<: *app
    ports: ['15002:5000']
    healthcheck: { test: [CMD, curl, -f, 'http://localhost:5000/'], interval: 5s, timeout: 5s }
    deploy: { replicas: 2, resources: { limits: { cpus: '0.5', memory: 256M } } }
    depends_on: &migrated
      migrate: { condition: service_completed_successfully }
  worker:
    <<: *app
    command: manage work
    depends_on: *migrated
  db:
    image: postgres:15-alpine
    environment: { POSTGRES_USER: app, POSTGRES_PASSWORD: '${POSTGRES_PASSWORD}', POSTGRES_DB: app }
    healthcheck: { test: [CMD-SHELL, 'pg_isready -U $${POSTGRES_USER}'], interval: 5s }
    volumes: ['rows:/var/lib/postgresql/data']
  redis:
    image: redis:alpine
volumes:
  rows:
