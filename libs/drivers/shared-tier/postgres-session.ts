import pg from 'pg';
import { currentContext, log, MINUTE_MS, traced } from '#platform';
import { CONNECT_TIMEOUT_MS } from './server-admin.js';
import type { SharedLogin } from './server-admin.js';

export type Session = pg.Client;

export interface SessionOptions {
  name?: string;
  /** For each statement. */
  timeoutMs?: number;
  lockTimeoutMs?: number;
  connectTimeoutMs?: number;
}

/** The URL of the same server, for another database and optionally another user. */
export function databaseUrl(url: string, database: string, login?: SharedLogin): string {
  return Object.assign(new URL(url), { pathname: `/${database}` }, login).href;
}

/** Returns a session that is not connected yet. */
export function newSession(
  url: string,
  { name = 'cloudyard', timeoutMs = MINUTE_MS, lockTimeoutMs, connectTimeoutMs }: SessionOptions,
): Session {
  const session = new pg.Client({
    connectionString: url,
    application_name: name,
    connectionTimeoutMillis: connectTimeoutMs ?? CONNECT_TIMEOUT_MS,
    statement_timeout: timeoutMs,
    lock_timeout: lockTimeoutMs,
    query_timeout: timeoutMs + CONNECT_TIMEOUT_MS,
  });
  // The statement that hits the lost connection also rejects, so this only logs.
  return session.on('error', (err) => log.debug({ err }, 'lost a shared Postgres'));
}

/** Opens a connection that lasts as long as `work`, and no longer than the lease. */
export async function inSession<T>(
  url: string,
  options: SessionOptions,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const { signal } = currentContext();
  const session = newSession(url, options);
  const disconnect = () => void session.end();
  signal?.addEventListener('abort', disconnect);
  try {
    await session.connect();
    await currentContext().work?.whenHeld();
    signal?.throwIfAborted();
    return await traced('shared postgres', {}, () => work(session));
  } finally {
    signal?.removeEventListener('abort', disconnect);
    disconnect();
  }
}
