services:
  forge:
    image: forge:latest
    restart: unless-stopped
    environment:
      [DB_TYPE=postgres, 'DB_HOST=db:5432', DB_NAME=forge, DB_USER=forge, DB_PASSWD=forge]
    volumes: ['repositories:/data', '/etc/localtime:/etc/localtime:ro']
    ports: ['13000:3000', '12222:22']
  db:
    image: postgres:15-alpine
    restart: unless-stopped
    environment: [POSTGRES_USER=forge, POSTGRES_PASSWORD=forge, POSTGRES_DB=forge]
    volumes: ['rows:/var/lib/postgresql/data']
volumes:
  repositories:
  rows:
