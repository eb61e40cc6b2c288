version: '3.8'
services:
  spa:
    build: ./web
    stdin_open: true
    ports: ['15000:5000']
    volumes: ['./web:/app', /app/node_modules]
    depends_on: [api]
  api:
    build: ./api
    container_name: api
    env_file: .env
    expose: [8000]
    depends_on: [mongo]
  mongo:
    image: mongo:7
    volumes: ['./data:/data/db']
