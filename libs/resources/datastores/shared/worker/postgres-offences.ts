// Which databases take so much of a shared Postgres that others would be refused.
import type { PostgresLoad, TenantAccount, TenantSession } from '#drivers';
import { SECOND_MS } from '#platform';
import { restrictionOf } from '../restrictions.js';
import type { Restricted } from '../restrictions.js';

/** Of a lock table. Past it, those who hold the most are suspended. */
const LOCKS_ALLOWED = 0.75;
/** Of the connections. The rest stay free for those who have few. */
const CONNECTIONS_ALLOWED = 0.9;
const MIN_FREE_CONNECTIONS = 10;
/** A younger transaction has not been there for long enough to have kept others' predicate locks. */
const RETAINS_AFTER_MS = SECOND_MS;

const sum = (numbers: Iterable<number>) => [...numbers].reduce((a, b) => a + b, 0);

function byDatabase(sessions: TenantSession[], countOf: (session: TenantSession) => number) {
  const counts = new Map<string, number>();
  for (const it of sessions) counts.set(it.database, (counts.get(it.database) ?? 0) + countOf(it));
  return counts;
}

/** The fewest of the largest holders without whom the rest fit in `allowed`. */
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

/** What each did, by database. */
export function lockOffences(load: PostgresLoad): Map<string, string> {
  const { sessions, maxLocks, maxPredicateLocks, retainedPredicateLocks } = load;
  const [oldest] = sessions
    .filter((it) => it.predicateLocks > 0 && it.transactionMs >= RETAINS_AFTER_MS)
    .sort((a, b) => b.transactionMs - a.transactionMs);
  const locks = byDatabase(sessions, (it) => it.locks);
  const predicateLocks = byDatabase(
    sessions,
    (it) => it.predicateLocks + (it === oldest ? retainedPredicateLocks : 0),
  );
  const offences = (held: Map<string, number>, max: number, what: string) =>
    largestBeyond(held, max * LOCKS_ALLOWED).map(([database, count]): [string, string] => [
      database,
      `Its sessions were ended, since they held ${count} ${what} and its server has room for ${max}.`,
    ]);
  return new Map([
    ...offences(predicateLocks, maxPredicateLocks, 'predicate locks'),
    ...offences(locks, maxLocks, 'locks'),
  ]);
}

/** Those that block an admin, and those of their databases that wait to do so next. */
export function blockersOf({ sessions }: PostgresLoad): TenantSession[] {
  const databases = new Set(sessions.filter((it) => it.blocksAdmin).map((it) => it.database));
  return sessions.filter(
    (it) => it.blocksAdmin || (it.isWaitingForLock && databases.has(it.database)),
  );
}

/**
 * Max-min fairness: the highest limit at which all databases together leave enough connections free,
 * for each database that wants more.
 * @param restricted by database. One that uses all of a lowered limit is taken to want `usual`.
 */
export function connectionLimits(
  { sessions, maxConnections }: PostgresLoad,
  restricted: Map<string, Restricted>,
  usual: number,
): Map<string, number> {
  const allowed = Math.min(
    maxConnections * CONNECTIONS_ALLOWED,
    maxConnections - MIN_FREE_CONNECTIONS,
  );
  const limitOf = (share?: Restricted) =>
    (share && restrictionOf(share, 'connection-limit')?.connectionLimit) ?? Infinity;
  const wanted = [...byDatabase(sessions, (it) => Number(it.isClient))].map(([database, open]) => ({
    database,
    count: open >= limitOf(restricted.get(database)) ? usual : open,
  }));
  const totalAt = (limit: number) => sum(wanted.map(({ count }) => Math.min(count, limit)));
  if (totalAt(Infinity) <= allowed) return new Map();
  let limit = usual - 1;
  while (limit > 1 && totalAt(limit) > allowed) limit--;
  return new Map(wanted.filter(({ count }) => count > limit).map((it) => [it.database, limit]));
}

/** The connections of a tenant's own roles beyond its limit: the idle first, then the newest. */
export function excessOf(
  { sessions }: PostgresLoad,
  { name, alternateUser, connectionLimit }: TenantAccount,
) {
  const roles = [name, alternateUser];
  const own = sessions.filter(({ isClient, user }) => isClient && roles.includes(user));
  own.sort((a, b) => Number(b.isIdle) - Number(a.isIdle));
  return own.slice(0, Math.max(own.length - connectionLimit, 0));
}
