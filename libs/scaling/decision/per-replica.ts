import { milliOf, numberOf } from '../quantity.js';
import type { Milli } from '../quantity.js';
import { keyOf } from '../spec.js';
import type { Source } from '../spec.js';
import { brief, countFor, isWithin, replicasIn, WITHIN_TOLERANCE } from './proposal.js';
import type { Failure, Proposal, Tolerance } from './proposal.js';
import { countOf } from './scene.js';
import type { Replica, Scene, Settings } from './scene.js';

type Sample = [Replica, Milli];

/** How samples compare with a target. */
interface Gauge {
  read(samples: Sample[]): { value: number; ratio: number };
  /** What a replica without a sample is taken to use, so as not to scale in too far. */
  cautiously(replica: Replica): Milli;
}

const sumOf = (samples: Sample[]) =>
  samples.reduce((sum, [{ copies }, value]) => sum + value * BigInt(copies), 0n);
const sizeOf = (samples: Sample[]) => countOf(samples.map(([replica]) => replica));

function averageGauge(target: Milli): Gauge {
  return {
    read(samples) {
      const average = sumOf(samples) / BigInt(sizeOf(samples));
      return { value: numberOf(average), ratio: Number(average) / Number(target) };
    },
    cautiously: () => target,
  };
}

function utilizationGauge(resource: string, percent: number): Gauge {
  const requestOf = ({ requests }: Replica) => requests.get(resource) ?? 0n;
  return {
    read(samples) {
      const requested = sumOf(samples.map(([replica]) => [replica, requestOf(replica)]));
      const value = requested > 0n ? Number((100n * sumOf(samples)) / requested) : NaN;
      return { value, ratio: value / percent };
    },
    // A policy's percentage may have a fraction.
    cautiously: (replica) =>
      (requestOf(replica) * BigInt(Math.max(100, Math.ceil(percent)))) / 100n,
  };
}

/** CPU that a replica spent on starting says nothing about its load. */
function isWarmingUp(replica: Replica, settings: Settings): boolean {
  const { isReady, startedSecondsAgo: started, readyChangedSecondsAgo: changed } = replica;
  return started < settings.cpuInitializationSeconds
    ? !isReady || replica.sampleAgeSeconds + replica.sampleWindowSeconds > changed
    : !isReady && started - changed < settings.initialReadinessDelaySeconds;
}

function classify(source: Source, { replicas, settings }: Scene) {
  const { from, name } = source;
  const key = keyOf(source);
  const classes = { sampled: [] as Sample[], unready: [] as Replica[], missing: [] as Replica[] };
  for (const replica of replicas) {
    if (replica.isDeleting || replica.phase === 'Failed') continue;
    const { usage, metrics } = replica;
    const value = from === 'resource' ? usage.get(name) : (metrics.get(key) ?? metrics.get(name));
    const isCpu = from === 'resource' && name === 'cpu';
    if (replica.phase === 'Pending') classes.unready.push(replica);
    else if (value === undefined) classes.missing.push(replica);
    else if (isCpu && isWarmingUp(replica, settings)) classes.unready.push(replica);
    else classes.sampled.push([replica, value]);
  }
  return classes;
}

/** For a Resource, ContainerResource or Pods metric. */
export function proposePerReplica(
  source: Source,
  scene: Scene,
  tolerance: Tolerance,
): Proposal | Failure {
  const { name, target } = source;
  const { sampled, unready, missing } = classify(source, scene);
  if (sampled.length === 0) return { failure: 'no ready replica has a sample of it' };
  if (target.type === 'Value') return { failure: 'it takes an average as its target' };

  let gauge: Gauge;
  if (target.type === 'Utilization') {
    const lacking = scene.replicas.find(({ requests }) => !requests.has(name));
    if (lacking) return { failure: `${lacking.name || 'a replica'} has no request for it` };
    gauge = utilizationGauge(name, target.averageUtilization);
  } else gauge = averageGauge(milliOf(target.averageValue));

  const { value, ratio } = gauge.read(sampled);
  if (Number.isNaN(ratio)) return { failure: 'the requests for it are 0' };
  const answer = (replicas: number, because: string): Proposal => ({
    replicas,
    because,
    value,
    ratio,
    total: numberOf(sumOf(sampled)),
    demand: ratio * sizeOf(sampled),
    isPartial: missing.length > 0,
  });
  const product = (factor: number, size: number) => `${brief(factor)} × ${replicasIn(size)}`;

  if (missing.length === 0 && (unready.length === 0 || ratio <= 1)) {
    if (isWithin(ratio, tolerance)) return answer(scene.count, WITHIN_TOLERANCE);
    return answer(countFor(ratio * sizeOf(sampled)), product(ratio, sizeOf(sampled)));
  }

  // What is unknown is taken to speak against the change.
  let assumed: Sample[] = [];
  if (ratio > 1) assumed = [...missing, ...unready].map((replica) => [replica, 0n]);
  if (ratio < 1) assumed = missing.map((replica) => [replica, gauge.cautiously(replica)]);
  const all = [...sampled, ...assumed];
  const again = gauge.read(all).ratio;
  const replicas = countFor(again * sizeOf(all));
  const taken = ratio > 1 ? 'starting or unsampled taken as idle' : 'unsampled taken as busy';
  const given = `with ${sizeOf(assumed)} ${taken}`;

  if (isWithin(again, tolerance)) return answer(scene.count, `${given}, ${WITHIN_TOLERANCE}`);
  const turnsRound = (ratio - 1) * (again - 1) < 0 || (again - 1) * (replicas - scene.count) < 0;
  if (turnsRound) return answer(scene.count, `${given}, the count would move the other way`);
  return answer(replicas, `${given}, ${product(again, sizeOf(all))}`);
}
