import { canGoOnAlone, majorityOf } from '#dist/libs/resources/datastores/dedicated/majority.js';
import { nextElectionStep } from '#dist/libs/resources/datastores/dedicated/worker/elections/next-election-step.js';
import {
  electedOutcomesOf,
  electedReplicationOf,
} from '#dist/libs/resources/datastores/footprints/elected-footprint.js';

/** @param states by member's id. The rows name `a` as the primary. */
function stepFor(states, change = null, nowMs = 0) {
  const voters = Object.keys(states);
  const members = Object.entries(states).map(([id, state]) => {
    const { term = 1, isSilent, isOnLostHost = false, status = 'RUNNING', ...reading } = state;
    return {
      datastore: {
        id,
        status,
        server: { privateIp: id },
        dataGeneration: 1,
        servedDataGeneration: 1,
      },
      isOnLostHost,
      reading: isSilent ? undefined : { applied: 1, election: { term, voters }, ...reading },
    };
  });
  return nextElectionStep({ nowMs, primaryId: 'a', change, members });
}

const WRITER = { isWritable: true };
const SILENT = { isSilent: true };
const LOST = { isSilent: true, isOnLostHost: true };
const WAIT = { do: 'awaitElection' };
const toB = (cause, phase = 'fencing') => ({ cause, phase, targetId: 'b', sinceMs: 0 });

test('only a member that takes writes in the latest term is recorded as the primary', () => {
  expect(stepFor({ a: WRITER, b: {}, c: {} })).toEqual({ do: 'serve' });
  expect(stepFor({ a: WRITER, b: { ...WRITER, term: 2 }, c: {} })).toMatchObject({
    do: 'record',
    winner: { id: 'b' },
  });
  expect(stepFor({ a: SILENT, b: WRITER, c: { term: 2 } })).toEqual(WAIT);
  expect(stepFor({ a: LOST, b: {}, c: {} })).toEqual(WAIT);
});

test('a set shrinks by itself only if its missing members will not return, and no majority write can be lost', () => {
  expect(stepFor({ a: SILENT, b: {} })).toEqual(WAIT);
  for (const gone of [LOST, { ...SILENT, status: 'FAILED' }]) {
    expect(stepFor({ a: gone, b: {} })).toMatchObject({ do: 'shrink', survivors: [{ id: 'b' }] });
    expect(stepFor({ a: gone, b: { isStreaming: true } })).toEqual(WAIT);
    expect(stepFor({ a: gone, b: {}, c: gone })).toEqual(WAIT);
  }
});

test('survivors may go on alone exactly if each majority of them has every majority write', () => {
  const majoritiesOf = (count) =>
    Array.from({ length: 2 ** count }, (_, bits) => bits).filter(
      (bits) => bits.toString(2).replaceAll('0', '').length >= majorityOf(count),
    );
  for (let members = 1; members <= 6; members++) {
    for (let survivors = 1; survivors <= members; survivors++) {
      const isSafe = majoritiesOf(survivors).every((next) =>
        majoritiesOf(members).every((had) => next & had),
      );
      expect([members, survivors, canGoOnAlone(survivors, members)]).toEqual([
        members,
        survivors,
        isSafe,
      ]);
    }
  }
});

test('members are given up only by force, and only if there is no majority', () => {
  const minority = { a: SILENT, b: {}, c: SILENT };
  expect(stepFor(minority, toB('switchover'))).toEqual(WAIT);
  expect(stepFor(minority, toB('failover'))).toMatchObject({
    do: 'takeOver',
    givenUp: [{ id: 'a' }, { id: 'c' }],
  });
  expect(stepFor({ ...minority, c: {} }, toB('failover'))).toMatchObject({
    ...WAIT,
    candidate: { id: 'b' },
  });
});

test('a switchover that does not end is abandoned', () => {
  const set = { a: WRITER, b: {}, c: {} };
  expect(stepFor(set, toB('switchover', 'electing'))).toMatchObject({
    do: 'stepDown',
    bystanders: [{ id: 'c' }],
  });
  expect(stepFor(set, toB('switchover', 'electing'), 31_000)).toMatchObject({ do: 'abandon' });
  expect(stepFor({ ...set, b: SILENT }, toB('switchover'))).toMatchObject({ do: 'abandon' });
});

test.each([
  ['x', 'x', ['down'], undefined],
  ['xy', 'y', ['interrupted'], 'synchronous'],
  ['xyz', 'x', ['interrupted'], 'synchronous'],
  ['xyz', 'y', [], 'synchronous'],
  ['xxy', 'x', ['down'], 'asynchronous'],
  ['xyy', 'y', ['down'], 'synchronous'],
])('members on the hosts %s, of which %s is lost, are %j', (hosts, lost, effects, replication) => {
  const [primary, ...replicas] = [...hosts].map((hostId) => ({ hostId }));
  expect(electedOutcomesOf('x', primary, replicas, lost).map(({ effect }) => effect)).toEqual(
    effects,
  );
  expect(electedReplicationOf(primary, replicas)).toBe(replication);
});
