import fc from 'fast-check';
import { chooseCandidate } from '#dist/libs/resources/datastores/dedicated/worker/failover/choose-candidate.js';
import {
  addSample,
  lagMsOf,
  pruneSamples,
} from '#dist/libs/resources/datastores/dedicated/worker/failover/lag-samples.js';

/** A primary that was looked at every second, and whose log ended at these positions. */
const samplesOf = (...positions) =>
  positions.reduce((lagSamples, position, n) => addSample(lagSamples, position, n * 1000), []);

const replica = (name, received, more) => ({
  datastore: { id: name, name, dataGeneration: 1, servedDataGeneration: 1 },
  reading: received === undefined ? undefined : { received, isPositionUncertain: false, ...more },
});

const lostAfter = (lagSamples, ms = 1000) => ({
  lagSamples,
  syncState: 'off',
  primaryMissedAt: new Date(lagSamples.at(-1).lastMs + ms),
});
const SYNCHRONOUS = {
  isSynchronous: true,
  syncState: 'held',
  isFailoverLossless: true,
  lagSamples: [],
};
const outcomeOf = (...given) => {
  const { candidate, diverged, refusal } = chooseCandidate(...given);
  return refusal ?? [candidate.datastore.name, diverged.map(({ name }) => name)];
};

test('an idle primary is no lag, however long ago it was written to', () => {
  const lagSamples = samplesOf(10, ...Array(100).fill(20));
  expect([lagMsOf(lagSamples, 20, 100_000), lagMsOf(lagSamples, 10, 100_000)]).toEqual([0, 99_000]);
});

test('the list of samples stays short, and pruning never hides lag', () => {
  const steps = fc.array(fc.nat(3), { minLength: 1, maxLength: 200 });
  fc.assert(
    fc.property(steps, fc.nat(50), (growths, slowest) => {
      let whole = [];
      let pruned = [];
      let position = 0;
      growths.forEach((growth, n) => {
        position += growth;
        whole = addSample(whole, position, n);
        pruned = addSample(pruneSamples(pruned, slowest), position, n);
      });
      expect(pruned.length).toBeLessThanOrEqual(33);
      expect(lagMsOf(pruned, slowest, 1000)).toBe(lagMsOf(whole, slowest, 1000));
    }),
    { seed: 1 },
  );
});

test('the most advanced replica takes over, and one that did not answer is copied anew', () => {
  const replicas = [replica('behind', 20), replica('ahead', 30), replica('silent')];
  expect(outcomeOf(lostAfter(samplesOf(10, 20, 30)), replicas)).toEqual(['ahead', ['silent']]);
});

test('none takes over that may lack more than five seconds of writes', () => {
  const busy = samplesOf(1, 2, 3, 4, 5, 6, 7, 8);
  expect(outcomeOf(lostAfter(busy), [replica('near', 4)])).toEqual(['near', []]);
  expect(outcomeOf(lostAfter(busy), [replica('far', 3)])).toMatch(/within 5 s/);
  const unwatched = lostAfter(busy, 60_000);
  expect(outcomeOf(unwatched, [replica('level', 8)])).toMatch(/within 5 s/);
});

test('when synchronous, none takes over while a commit may be only somewhere else', () => {
  const sound = replica('sound', 5);
  expect(outcomeOf(SYNCHRONOUS, [sound, replica('b', 4)])).toEqual(['sound', []]);
  for (const other of [replica('b'), replica('b', 4, { isPositionUncertain: true })]) {
    expect(outcomeOf(SYNCHRONOUS, [sound, other])).toMatch(/may alone hold/);
  }
  expect(outcomeOf({ ...SYNCHRONOUS, isFailoverLossless: false }, [sound])).toMatch(/catch up/);
});

test('a forced switchover takes the replica that it names, and those ahead are copied anew', () => {
  const replicas = [replica('behind', 1), replica('ahead', 9)];
  expect(outcomeOf(SYNCHRONOUS, replicas, 'behind')).toEqual(['behind', ['ahead']]);
});
