services:
  proxy:
    build: proxy
    restart: always
    ports: ['80:80']
    depends_on: [api]
    networks: [front]
  api:
    build: { context: api, target: release }
    restart: always
    secrets: [root-password]
    ports: ['18000:8000']
    networks: [front, back]
    depends_on:
      db: { condition: service_healthy }
  db:
    image: mariadb:11
    restart: always
    environment:
      - MYSQL_DATABASE=blog
      - MYSQL_ROOT_PASSWORD_FILE=/run/secrets/root-password
    healthcheck:
      test: ['CMD-SHELL', 'mysqladmin ping --password="$$(cat /run/secrets/root-password)"']
      interval: 3s
      retries: 5
      start_period: 30s
    secrets: [root-password]
    volumes: ['rows:/var/lib/mysql']
    expose: [3306]
    networks: [back]
volumes:
  rows:
secrets:
  root-password: { file: db/password.txt }
networks:
  front:
  back:
