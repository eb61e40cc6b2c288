FROM cloudyard/nodejs-npm
WORKDIR /app
COPY . .
USER nobody
EXPOSE 3000
CMD ["node", "server.js"]
