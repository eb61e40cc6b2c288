import {
  withConnectionLimit,
  withSuspension,
} from '#dist/libs/resources/datastores/shared/restrictions.js';
import {
  connectionLimits,
  lockViolations,
} from '#dist/libs/resources/datastores/shared/worker/postgres-violations.js';
import { needsMeasuring } from '#dist/libs/resources/datastores/shared/worker/redis-violations.js';

const [MB, HOUR_MS] = [2 ** 20, 3_600_000];
const FREE = { restrictions: [], lastSuspension: null };

const sessions = (database, count, fields) =>
  Array(count).fill({ database, isClient: true, locks: 0, predicateLocks: 0, ...fields });
const load = (all, fields) => ({
  maxConnections: 60,
  maxLocks: 1000,
  maxPredicateLocks: 1000,
  retainedPredicateLocks: 0,
  sessions: all.flat(),
  ...fields,
});
const offenders = (...given) => [...lockViolations(load(...given)).keys()];

test('only the largest holders of locks are suspended, and only when the table is nearly full', () => {
  const [large, small] = [
    sessions('large', 2, { locks: 350 }),
    sessions('small', 1, { locks: 50 }),
  ];
  expect(offenders([large, small])).toEqual([]);
  expect(offenders([large, small, small])).toEqual(['large']);
});

test('retained predicate locks count against the transaction that keeps them', () => {
  const open = (name, transactionMs) => sessions(name, 1, { predicateLocks: 1, transactionMs });
  const retained = { retainedPredicateLocks: 900 };
  expect(offenders([open('young', 2000), open('old', 9000)], retained)).toEqual(['old']);
  expect(offenders([open('just begun', 5)], retained)).toEqual([]);
});

test('a limit on connections spares small pools, and stays while the large ones use all of it', () => {
  const limitsAt = (count, restricted) => {
    const pools = ['a', 'b', 'c'].map((name) => sessions(name, count));
    return Object.fromEntries(
      connectionLimits(load([...pools, sessions('small', 2)]), restricted, 20),
    );
  };
  const limited = new Map(['a', 'b', 'c'].map((name) => [name, withConnectionLimit(FREE, 16, 0)]));
  expect(limitsAt(19, new Map())).toEqual({ a: 16, b: 16, c: 16 });
  expect(limitsAt(16, limited)).toEqual({ a: 16, b: 16, c: 16 });
  expect(limitsAt(15, limited)).toEqual({});
});

test('a suspension is at most an hour long, and is forgotten after a day', () => {
  const share = { ...FREE, lastSuspension: { atMs: 0, lengthMs: HOUR_MS } };
  const lengthAt = (nowMs) => withSuspension(share, 'no-logins', '', nowMs).lastSuspension.lengthMs;
  expect([lengthAt(2 * HOUR_MS), lengthAt(25 * HOUR_MS)]).toEqual([HOUR_MS, 30_000]);
});

test('keys are counted only once the server has grown enough for a cache to be over its size', () => {
  const server = { usedBytes: 100 * MB, maxBytes: 1000 * MB };
  const caches = [{ limitBytes: 128 * MB, usedBytes: 98 * MB }];
  expect([29, 30].map((mb) => needsMeasuring(server, mb * MB, caches))).toEqual([false, true]);
});
