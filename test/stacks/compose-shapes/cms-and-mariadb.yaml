services:
  db:
    image: mariadb:11
    command: --character-set-server=utf8mb4
    environment:
      { MYSQL_ROOT_PASSWORD: root, MYSQL_DATABASE: cms, MYSQL_USER: cms, MYSQL_PASSWORD: cms }
    volumes: ['rows:/var/lib/mysql']
  cms:
    image: cms:latest
    environment: { CMS_DB_HOST: db, CMS_DB_NAME: cms, CMS_DB_USER: cms, CMS_DB_PASSWORD: cms }
    ports: ['80:80']
volumes:
  rows:
