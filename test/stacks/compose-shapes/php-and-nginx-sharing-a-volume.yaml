services:
  php:
    image: cms:latest
    volumes: ['site:/var/www/html']
  nginx:
    image: nginx:alpine
    volumes: ['site:/var/www/html:ro']
    ports: ['80:80']
    depends_on: [php]
volumes:
  site:
