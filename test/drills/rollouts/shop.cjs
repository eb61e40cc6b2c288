// The app of the rollouts drill. Each request logs in to the database anew, so a revoked password shows at once.
const { createServer } = require('node:http');
const { Client } = require('pg');
const { WebSocketServer } = require('ws');

const { DATABASE_URL, VERSION } = process.env;
const GOING_AWAY = 1001;
const VERSIONS = {
  one: {
    migration: 'CREATE TABLE IF NOT EXISTS orders (id serial)',
    order: 'INSERT INTO orders DEFAULT VALUES',
  },
  two: {
    migration: 'ALTER TABLE orders ADD note text',
    order: "INSERT INTO orders (note) VALUES ('new')",
  },
  broken: { migration: 'SELECT 1', order: 'INSERT INTO missing DEFAULT VALUES' },
};

async function query(sql) {
  const client = new Client(DATABASE_URL);
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

function serve() {
  const server = createServer((request, response) => {
    request.resume();
    query(VERSIONS[VERSION].order).then(
      () => response.end(VERSION),
      (error) => {
        console.error(error.message);
        response.writeHead(500).end(error.message);
      },
    );
  });
  server.keepAliveTimeout = 120_000;
  const sockets = new WebSocketServer({ server });
  sockets.on('connection', (socket) => socket.on('message', (text) => socket.send(text)));
  server.listen(3000);
  process.on('SIGTERM', () => {
    for (const socket of sockets.clients) socket.close(GOING_AWAY);
    server.close(() => process.exit()).closeIdleConnections();
  });
}

if (process.argv.at(-1) === 'migrate') void query(VERSIONS[VERSION].migration);
else serve();
