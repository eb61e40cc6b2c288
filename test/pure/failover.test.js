import fc from 'fast-check';
import {
  DATA_LIMIT_MS,
  nextFailoverStep,
} from '#dist/libs/resources/datastores/dedicated/worker/failover/next-step.js';
import { FailoverModel } from '../support/failover-model.js';

const SEEDED = { seed: Number(process.env.CLOUDYARD_FUZZ_SEED ?? 1), numRuns: 1500 };
const FAULTS = ['crash', 'restart', 'backlog', 'silence', 'loseHost', 'returnHost', 'pause'];
/** Enough for the longest deadlines, one after the other. */
const MOST_STEPS = (2.2 * DATA_LIMIT_MS) / 500;

const event = fc.oneof(
  { weight: 8, arbitrary: fc.constant('step') },
  { weight: 2, arbitrary: fc.constant('write') },
  { weight: 2, arbitrary: fc.constantFrom('failover', 'switchover') },
  { weight: 3, arbitrary: fc.constantFrom(...FAULTS) },
);
const history = fc.record({
  replicas: fc.integer({ min: 1, max: 3 }),
  isSynchronous: fc.boolean(),
  events: fc.array(fc.tuple(event, fc.nat(3)), { maxLength: 80, size: 'max' }),
});

/** Plays a history, and checks after each event that at most one server takes writes. */
function play({ replicas, isSynchronous, events }, decide) {
  const model = new FailoverModel(replicas, isSynchronous, decide);
  for (const [name, n] of events) {
    model.events[name](model.members[n % model.members.length]);
    if (model.writers.length > 1) throw new Error(`Two writers after ${name}`);
  }
  return model;
}

test('whatever fails and when, there are never two writers, and nothing is lost that must not be', () => {
  const phases = new Set();
  fc.assert(
    fc.property(history, (given) => {
      const model = play(given);
      expect(model.lostWrites).toBe(0);
      for (const phase of model.phasesSeen) phases.add(phase);
    }),
    SEEDED,
  );
  expect(phases).toEqual(new Set(['fencing', 'electing', 'promoting', 'rerouting', 'rejoining']));
});

test('every change of primary ends, even if hosts stay lost and replicas stay behind', () => {
  fc.assert(
    fc.property(history, fc.constantFrom('loseHost', 'returnHost'), (given, fateOfSilentHosts) => {
      const model = play(given);
      for (const member of model.members.filter(({ host }) => host === 'silent')) {
        model.events[fateOfSilentHosts](member);
      }
      for (let steps = 0; model.change && steps < MOST_STEPS; steps++) model.step();
      expect(model.change).toBeNull();
      model.step();
      if (model.primary.host === 'up') expect(model.writers).toEqual([model.primary]);
    }),
    { ...SEEDED, numRuns: 500 },
  );
});

test('the model finds two writers where a lost primary is not waited for', () => {
  const hasty = (change, seen) => {
    const { host, isFenced } = seen.primary;
    return nextFailoverStep(change, {
      ...seen,
      primary: { ...seen.primary, isFenced: isFenced || host.isLost },
    });
  };
  const { errorInstance } = fc.check(
    fc.property(history, (given) => void play(given, hasty)),
    {
      ...SEEDED,
      endOnFailure: true,
    },
  );
  expect(errorInstance?.message).toMatch(/Two writers/);
});
