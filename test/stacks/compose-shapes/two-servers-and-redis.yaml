services:
  one: &server
    build: ./web
    restart: on-failure
    hostname: one
    ports: ['18081:5000']
  two:
    <<: *server
    hostname: two
    ports: ['18082:5000']
  proxy:
    image: nginx:alpine
    volumes: ['./nginx.conf:/etc/nginx/conf.d/default.conf:ro']
    ports: ['80:80']
    depends_on: [one, two]
  redis:
    image: redis:alpine
    ports: ['16379:6379']
