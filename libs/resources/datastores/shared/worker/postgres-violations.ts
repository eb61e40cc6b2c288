// Finds the databases that use so much of a shared Postgres that others would be refused.
import type { PostgresLoad, TenantAccount, TenantSession } from '#drivers';
import { SECOND_MS } from '#platform';
import { restrictionOf } from '../restrictions.js';
import type { Restricted } from '../restrictions.js';

/** Past this fraction of a lock table, the databases that hold the most locks are suspended. */
const ALLOWED_LOCK_FRACTION = 0.75;
/** The fraction of the connections that may be used. The rest stay free for databases with few. */
const ALLOWED_CONNECTION_FRACTION = 0.9;
const MIN_FREE_CONNECTIONS = 10;
/** A younger transaction is not blamed for keeping other transactions' predicate locks alive. */
const RETAINS_AFTER_MS = SECOND_MS;

const sum = (numbers: Iterable<number>) => [...numbers].reduce((a, b) => a + b, 0);

function byDatabase(sessions: TenantSession[], countOf: (session: TenantSession) => number) {
  const counts = new Map<string, number>();
  for (const session of sessions)
    counts.set(session.database, (counts.get(session.database) ?? 0) + countOf(session));
  return counts;
}

/** The fewest of the largest entries without which the rest fit in `allowed`. */
function largestBeyond(held: Map<string, number>, allowed: number): [string, number][] {
  let total = sum(held.values());
  return [...held]
    .sort(([, a], [, b]) => b - a)
    .filter(([, count]) => {
      const isBeyond = total > allowed;
      total -= count;
      return isBeyond;
    });
}

/** The reason to give each database that must be suspended, by the database's name. */
export function lockViolations(load: PostgresLoad): Map<string, string> {
  const { sessions, maxLocks, maxPredicateLocks, retainedPredicateLocks } = load;
  const [oldest] = sessions
    .filter((session) => session.predicateLocks > 0 && session.transactionMs >= RETAINS_AFTER_MS)
    .sort((a, b) => b.transactionMs - a.transactionMs);
  const locks = byDatabase(sessions, (session) => session.locks);
  const predicateLocks = byDatabase(
    sessions,
    (session) => session.predicateLocks + (session === oldest ? retainedPredicateLocks : 0),
  );
  const violations = (held: Map<string, number>, max: number, what: string) =>
    largestBeyond(held, max * ALLOWED_LOCK_FRACTION).map(([database, count]): [string, string] => [
      database,
      `Its sessions were ended, since they held ${count} ${what} and its server has room for ${max}.`,
    ]);
  return new Map([
    ...violations(predicateLocks, maxPredicateLocks, 'predicate locks'),
    ...violations(locks, maxLocks, 'locks'),
  ]);
}

/**
 * The sessions that block an admin, and the sessions of the same databases that wait for a lock.
 */
export function blockersOf({ sessions }: PostgresLoad): TenantSession[] {
  const databases = new Set(
    sessions.filter((session) => session.blocksAdmin).map((session) => session.database),
  );
  return sessions.filter(
    (session) =>
      session.blocksAdmin || (session.isWaitingForLock && databases.has(session.database)),
  );
}

/**
 * Max-min fairness: finds the highest limit at which all databases together leave enough
 * connections free, and gives that limit to each database that wants more.
 * @param restricted by database. A database that uses all of a lowered limit is taken to want
 * `defaultLimit`.
 */
export function connectionLimits(
  { sessions, maxConnections }: PostgresLoad,
  restricted: Map<string, Restricted>,
  defaultLimit: number,
): Map<string, number> {
  const allowed = Math.min(
    maxConnections * ALLOWED_CONNECTION_FRACTION,
    maxConnections - MIN_FREE_CONNECTIONS,
  );
  const limitOf = (share?: Restricted) =>
    (share && restrictionOf(share, 'connection-limit')?.connectionLimit) ?? Infinity;
  const wanted = [...byDatabase(sessions, (session) => Number(session.isClient))].map(
    ([database, open]) => ({
      database,
      count: open >= limitOf(restricted.get(database)) ? defaultLimit : open,
    }),
  );
  const totalAt = (limit: number) => sum(wanted.map(({ count }) => Math.min(count, limit)));
  if (totalAt(Infinity) <= allowed) return new Map();
  let limit = defaultLimit - 1;
  while (limit > 1 && totalAt(limit) > allowed) limit--;
  return new Map(
    wanted.filter(({ count }) => count > limit).map(({ database }) => [database, limit]),
  );
}

/**
 * The connections of a tenant's own roles that are over its limit: idle ones first, then the
 * newest.
 */
export function excessSessionsOf(
  { sessions }: PostgresLoad,
  { name, alternateUser, connectionLimit }: TenantAccount,
) {
  const roles = [name, alternateUser];
  const own = sessions.filter(({ isClient, user }) => isClient && roles.includes(user));
  own.sort((a, b) => Number(b.isIdle) - Number(a.isIdle));
  return own.slice(0, Math.max(own.length - connectionLimit, 0));
}
