services:
  router:
    image: nginx:alpine
    command: --providers.docker
    ports: ['80:80']
    volumes: ['/var/run/docker.sock:/var/run/docker.sock:ro']
  web:
    build: ./web
    labels: ['router.rule=Host(`web.localhost`)']
