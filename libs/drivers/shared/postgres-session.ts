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
}

/** The same server, in another database and perhaps as another user. */
export function urlInto(url: string, database: string, login?: SharedLogin): string {
  return Object.assign(new URL(url), { pathname: `/${database}` }, login).href;
}

/** Not connected yet. */
export function newSession(
  url: string,
  { name = 'cloudyard', timeoutMs = MINUTE_MS, lockTimeoutMs }: SessionOptions,
): Session {
  const session = new pg.Client({
    connectionString: url,
    application_name: name,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    statement_timeout: timeoutMs,
    lock_timeout: lockTimeoutMs,
    query_timeout: timeoutMs + CONNECT_TIMEOUT_MS,
  });
  // The statement that meets the loss rejects too.
  return session.on('error', (err) => log.debug({ err }, 'lost a shared Postgres'));
}

/** A connection that lasts as long as `work`, and no longer than the lease. */
export async function inSession<T>(
  url: string,
  options: SessionOptions,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const { signal } = currentContext();
  const session = newSession(url, options);
  const hangUp = () => void session.end();
  signal?.addEventListener('abort', hangUp);
  try {
    await session.connect();
    await currentContext().work?.whenHeld();
    signal?.throwIfAborted();
    return await traced('shared postgres', {}, () => work(session));
  } finally {
    signal?.removeEventListener('abort', hangUp);
    hangUp();
  }
}
