import { Outage, Pending } from '#platform';
import { again, failing, sanitizeReason } from '#reconcile';
import {
  resultOfError,
  resultOfInterruption,
  resultOfOutcome,
} from '#dist/libs/reconcile/work/run-result.js';

const at = (kind, entry) => ({
  kind: { mayGiveUp: false, deadlineMs: 600_000, isTransfer: false, ...kind },
  entry: { queue: 'provision', attempts: 0, outages: 0, interruptions: 0, waitedMs: 0, ...entry },
  chance: 1,
});
const ONE_OFF = { mayGiveUp: true };
const error = new Error('No.');

test('only one-off work becomes a dead letter, whether it fails or waits for too long', () => {
  const late = (kind) => resultOfOutcome(again(100, 'Not yet.'), at(kind, { waitedMs: 600_000 }));
  expect(resultOfError(error, at(ONE_OFF, { attempts: 7 })).name).toBe('dead');
  expect(late(ONE_OFF).name).toBe('dead');
  const goingOn = { name: 'failing', delayMs: 60_000 };
  expect(resultOfError(error, at({}, { attempts: 5000 }))).toMatchObject(goingOn);
  expect(late({})).toMatchObject({ ...goingOn, isWaiting: true });
  expect(resultOfOutcome(failing('Mend it.'), at())).toMatchObject(goingOn);
});

test('retries back off, with jitter over the second half of each delay', () => {
  const delays = (chance) =>
    [0, 1, 2].map(
      (attempts) => resultOfError(error, { ...at(ONE_OFF, { attempts }), chance }).delayMs,
    );
  expect([delays(0), delays(1)]).toEqual([
    [250, 500, 1000],
    [500, 1000, 2000],
  ]);
});

test('failover backs off by a second at most', () => {
  expect(resultOfError(error, at({}, { queue: 'failover', attempts: 50 })).delayMs).toBe(1000);
});

test('an outage uses up no attempt, and only a transfer backs off during one', () => {
  const after = (kind) => resultOfError(new Outage('Away.'), at(kind, { outages: 500 }));
  expect(after(ONE_OFF)).toMatchObject({ name: 'outage', attempts: 0, delayMs: 2000 });
  expect(after({ isTransfer: true })).toMatchObject({ attempts: 0, delayMs: 15_000 });
  expect(resultOfError(new Pending('Pulling.'), at())).toMatchObject({
    name: 'blocked',
    attempts: 0,
  });
});

test('work that keeps losing its worker is put off for longer each time, even if it is urgent', () => {
  const after = (interruptions, kind) =>
    resultOfInterruption(at(kind, { queue: 'failover', interruptions }));
  expect([1, 2, 3, 4, 7, 40].map((count) => after(count)?.delayMs)).toEqual([
    ...[undefined, undefined],
    ...[1000, 2000, 16_000, 600_000],
  ]);
  expect([after(8).name, after(8, ONE_OFF).name]).toEqual(['failing', 'dead']);
});

test.each([
  ["EACCES: permission denied, mkdir '/srv/cloud/blobs/wal'", 'EACCES: permission denied'],
  ["EXDEV: cross-device link, rename '/srv/a' -> '/mnt/b'", 'EXDEV: cross-device link'],
  [
    'mkdir /srv/docker/overlay2/3f2a-init: no space left on device',
    'mkdir (a path on the host): no space left on device',
  ],
  ['connect ENOENT /var/run/docker.sock', 'connect ENOENT (a path on the host)'],
])('a reason shows no path of the server: %s', (said, shown) => {
  expect(sanitizeReason(said)).toBe(shown);
});

test("a reason keeps the tenant's own paths and addresses", () => {
  const own = 'exec: "/app/volumes/start": not found, at https://registry.example/v2/overlay2/app';
  expect(sanitizeReason(own)).toBe(own);
});
