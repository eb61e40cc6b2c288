services:
  web:
    build: .
    stop_signal: SIGINT
    ports: ['${WEB_PORT:-15001}:5000']
    volumes: ['.:/code']
    depends_on: [redis]
  redis:
    image: redis:alpine
