import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { within } from '#platform';

/** A client gives up on a server that is silent for this long, and connects again. */
const PATIENCE_MS = 2000;
const PACE_MS = 20;

const patiently = (work) => within(PATIENCE_MS, work, () => new Error('No answer'));

/** @param way is a URL, a Unix socket to use in place of its host, and an authority to verify it with. */
async function connect({ url, socket, ca }) {
  const { protocol, username: user, password, pathname, hostname, port } = new URL(url);
  const login = { user, password, database: pathname.slice(1), host: hostname, port: Number(port) };
  if (protocol === 'mysql:') {
    const client = await mysql.createConnection({
      ...login,
      socketPath: socket,
      ssl: ca && { ca, verifyIdentity: true },
      connectTimeout: PATIENCE_MS,
    });
    client.on('error', () => client.destroy());
    return { query: async (sql) => (await client.query(sql))[0], close: () => client.destroy() };
  }
  const host = socket ? socket.replace(/\/[^/]*$/, '') : hostname;
  const client = new pg.Client({
    ...login,
    host,
    port: socket ? 5432 : login.port,
    ssl: ca && { ca, ...(socket && { servername: 'localhost' }) },
    connectionTimeoutMillis: PATIENCE_MS,
  });
  const close = () => client.connection.stream.destroy();
  await client.on('error', close).connect();
  return { query: async (sql) => (await client.query(sql)).rows, close };
}

export async function queryOnce(way, sql) {
  const client = await connect(way);
  return patiently(client.query(sql)).finally(client.close);
}

let lastRow = 0;

/** Inserts numbered rows on a connection that it keeps open, and notes which were acknowledged. */
export class Writer {
  acknowledged = [];
  failures = 0;

  /** @param ways are tried in turn, as libpq tries the hosts of a connection string. */
  constructor(ways, paceMs = PACE_MS, statementOf = (row) => `INSERT INTO notes VALUES (${row})`) {
    this.running = this.#run(ways, paceMs, statementOf);
  }

  stop() {
    this.isStopped = true;
    return this.running;
  }

  async #run(ways, paceMs, statementOf) {
    let client;
    while (!this.isStopped) {
      const row = ++lastRow;
      const startedMs = performance.now();
      try {
        client ??= await connect(ways[this.failures % ways.length]);
        await patiently(client.query(statementOf(row)));
        this.acknowledged.push({ row, startedMs, endedMs: performance.now() });
      } catch {
        // Failures are what the drill is about. They show as a gap between acknowledgements.
        this.failures++;
        client?.close();
        client = undefined;
      }
      await sleep(paceMs);
    }
    client?.close();
  }
}

export const RELAY = `const net = require('node:net');
const [path, port, host = '127.0.0.1'] = process.argv.slice(1);
require('node:fs').rmSync(path, { force: true });
net.createServer((client) => {
  const server = net.connect(Number(port), host);
  for (const end of [client, server]) end.on('error', () => [client, server].map((it) => it.destroy()));
  client.pipe(server).pipe(client);
}).listen(path, () => console.log('ready'));`;

/** A writer inside a server's own network namespace, which reaches it however it is cut off. */
export async function witness({ pid, url, port, ca }, socket) {
  const args = ['-t', pid, '-n', process.execPath, '-e', RELAY, socket, port];
  const relay = spawn('nsenter', args, { stdio: ['ignore', 'pipe', 'inherit'] });
  await once(relay.stdout, 'data');
  const writer = new Writer([{ url, socket, ca }], 5 * PACE_MS);
  void writer.running.then(() => relay.kill());
  return writer;
}
