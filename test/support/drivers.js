// The drivers that applications use, given what `connection` answered.
import { Redis } from 'ioredis';
import mysql from 'mysql2/promise';
import pg from 'pg';

/**
 * Resolves to an open connection, with `ask` for the first value that a statement gives.
 * @param ca verifies the server's certificate and its name. Without it, there is no TLS.
 */
export async function openDriver({ connection_string, tls_connection_string }, ca) {
  const url = new URL(ca ? tls_connection_string : connection_string);
  const [user, password, database] = [url.username, url.password, url.pathname.slice(1)].map(
    decodeURIComponent,
  );
  const login = { host: url.hostname, port: Number(url.port), password };
  if (url.protocol.startsWith('redis')) {
    const client = new Redis({
      ...login,
      tls: ca && { ca },
      lazyConnect: true,
      retryStrategy: null,
    });
    const failed = new Promise((_, reject) => client.on('error', reject));
    await Promise.race([failed, client.connect()]);
    return { ask: (line) => client.call(...line.split(' ')), close: () => client.disconnect() };
  }
  if (url.protocol === 'mysql:') {
    const ssl = ca && { ca, verifyIdentity: true };
    const client = await mysql.createConnection({
      ...login,
      user,
      database,
      ssl,
      rowsAsArray: true,
    });
    return {
      ask: async (sql) => (await client.query(sql))[0][0]?.at(-1),
      close: () => client.destroy(),
    };
  }
  const client = new pg.Client({ ...login, user, database, ssl: ca ? { ca } : false });
  await client.on('error', () => client.connection.stream.destroy()).connect();
  const ask = async (text) => (await client.query({ text, rowMode: 'array' })).rows[0]?.[0];
  return { ask, close: () => client.end() };
}

export async function askOnce(connection, ca, statement) {
  const driver = await openDriver(connection, ca);
  return driver.ask(statement).finally(driver.close);
}
