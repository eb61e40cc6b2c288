import type { Document } from 'mongodb';
import { currentContext, MINUTE_MS } from '#platform';
import { CONNECT_TIMEOUT_MS } from '../server-admin.js';
import type { SharedLogin } from '../server-admin.js';

/** Runs a command in a database. */
export type Session = <Reply extends Document>(
  database: string,
  command: Document,
) => Promise<Reply>;

const ERROR_CODES = { userNotFound: 11, unauthorized: 13, roleNotFound: 31 };

export const hasErrorCode = (error: unknown, name: keyof typeof ERROR_CODES): boolean =>
  error instanceof Error && 'code' in error && error.code === ERROR_CODES[name];

/** The admin's URL, with a login of one database in place of the admin's. Without a login it has none. */
export function urlFor(adminUrl: string, database: string, login?: SharedLogin): string {
  const url = new URL(adminUrl);
  url.username = login?.username ?? '';
  url.password = login?.password ?? '';
  url.pathname = `/${database}`;
  url.searchParams.set('directConnection', 'true');
  return url.href;
}

/** The server could not be reached, or is no primary just now. */
export const isUnreachable = (error: unknown): boolean =>
  error instanceof Error &&
  (/^Mongo(Network|ServerSelection|PoolCleared)/.test(error.name) ||
    ('codeName' in error && /NotWritablePrimary|Shutdown|ReplState/.test(String(error.codeName))));

/** Opens a connection that lasts as long as `work`, and no longer than the lease. */
export async function inSession<T>(
  url: string,
  work: (run: Session) => Promise<T>,
  timeoutMs = MINUTE_MS,
): Promise<T> {
  // Most installations have no MongoDB, and need not load its driver.
  const { MongoClient } = await import('mongodb');
  const { signal, work: leased } = currentContext();
  const client = new MongoClient(url, {
    appName: 'cloudyard',
    directConnection: true,
    serverMonitoringMode: 'poll',
    serverSelectionTimeoutMS: CONNECT_TIMEOUT_MS,
    connectTimeoutMS: CONNECT_TIMEOUT_MS,
    socketTimeoutMS: timeoutMs,
  });
  try {
    await client.connect();
    return await work(async <Reply>(database: string, command: Document) => {
      await leased?.whenHeld();
      signal?.throwIfAborted();
      return (await client.db(database).command(command, { signal })) as Reply;
    });
  } finally {
    await client.close();
  }
}
