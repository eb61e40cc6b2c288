import { presentRun } from '#dist/libs/resources/pipelines/runs/run.dto.js';
import { observe } from '#resources/model';

const NOW_MS = 1_000_000;
const FRESH = { nowMs: NOW_MS, checkedMs: NOW_MS - 1000, answeredMs: NOW_MS - 1000, dueMs: null };
const HEALTHY = { health: 'healthy' };
const FAILED = { health: 'failed', reason: 'Its host is lost.' };

const observed = (assessment, row, freshness) =>
  observe(
    {
      generation: 2,
      settledGeneration: 2,
      createdAt: new Date(0),
      updatedAt: new Date(0),
      freshness: { ...FRESH, ...freshness },
      ...row,
    },
    assessment,
  );

test('a healthy resource is as fresh as the heartbeat of its host', () => {
  expect(observed(HEALTHY)).toEqual({
    health: 'healthy',
    reason: '',
    at: new Date(FRESH.answeredMs),
    settled: true,
  });
});

test.each([
  ['a request is pending', HEALTHY, { generation: 3 }, { health: 'progressing', settled: false }],
  ['a failed one is retried', FAILED, { generation: 3 }, { health: 'failed', settled: false }],
  [
    'it is being deleted',
    HEALTHY,
    { deletedAt: new Date() },
    { health: 'progressing', settled: false },
  ],
  [
    'a change keeps failing',
    HEALTHY,
    { generation: 3, workError: 'No.' },
    { health: 'degraded', error: 'No.', settled: true },
  ],
  [
    'its creation keeps failing',
    { health: 'progressing' },
    { workError: 'No.' },
    { health: 'failed', reason: 'No.', settled: true },
  ],
  [
    'a stopped one cannot be started',
    { health: 'stopped' },
    { workError: 'No.' },
    { health: 'failed' },
  ],
  ['no worker has ever run', HEALTHY, { freshness: null }, { health: 'unknown' }],
])('when %s', (_, assessment, row, expected) => {
  expect(observed(assessment, row)).toMatchObject(expected);
});

test.each([
  ['no worker reports', { checkedMs: 0, answeredMs: 0 }, /No worker/, 'unknown'],
  ['its engine is silent', { answeredMs: NOW_MS - 6000 }, /Docker engine/, 'failed'],
  ['its check is overdue', { dueMs: NOW_MS - 6000 }, /too busy/, 'failed'],
])('nothing is healthy while %s', (_, freshness, reason, healthOfFailed) => {
  expect(observed(HEALTHY, {}, freshness)).toMatchObject({
    health: 'unknown',
    reason: expect.stringMatching(reason),
  });
  expect(observed(FAILED, {}, freshness).health).toBe(healthOfFailed);
});

test("without a worker a pipeline's run is unknown, unless it has finished", () => {
  const run = {
    definition: {},
    createdAt: new Date(0),
    updatedAt: new Date(0),
    freshness: { ...FRESH, checkedMs: 0, answeredMs: 0 },
  };
  const healthOf = (fields) => presentRun({ ...run, ...fields }).observed.health;
  expect(healthOf({ status: 'RUNNING', finishedAt: null })).toBe('unknown');
  expect(healthOf({ status: 'SUCCEEDED', finishedAt: new Date() })).toBe('healthy');
});
