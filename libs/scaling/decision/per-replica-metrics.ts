import { milliOf, numberOf } from '../quantity.js';
import type { Milli } from '../quantity.js';
import { keyOf } from '../spec.js';
import type { Source } from '../spec.js';
import { formatNumber, countFor, isWithin, replicasIn, WITHIN_TOLERANCE } from './proposal.js';
import type { Failure, Proposal, Tolerance } from './proposal.js';
import { countOf } from './scaling-input.js';
import type { Replica, ScalingInput, Settings } from './scaling-input.js';

type Sample = [Replica, Milli];

/** Compares samples with a target. */
interface TargetComparison {
  compare(samples: Sample[]): { value: number; ratio: number };
  /**
   * The usage that is assumed for a replica without a sample, so that a scale-in does not go too
   * far.
   */
  fallbackUsage(replica: Replica): Milli;
}

const sumOf = (samples: Sample[]) =>
  samples.reduce((sum, [{ copies }, value]) => sum + value * BigInt(copies), 0n);
const sizeOf = (samples: Sample[]) => countOf(samples.map(([replica]) => replica));

function averageComparison(target: Milli): TargetComparison {
  return {
    compare(samples) {
      const average = sumOf(samples) / BigInt(sizeOf(samples));
      return { value: numberOf(average), ratio: Number(average) / Number(target) };
    },
    fallbackUsage: () => target,
  };
}

function utilizationComparison(resource: string, percent: number): TargetComparison {
  const requestOf = ({ requests }: Replica) => requests.get(resource) ?? 0n;
  return {
    compare(samples) {
      const requested = sumOf(samples.map(([replica]) => [replica, requestOf(replica)]));
      const value = requested > 0n ? Number((100n * sumOf(samples)) / requested) : NaN;
      return { value, ratio: value / percent };
    },
    // A policy's percentage may have a fraction.
    fallbackUsage: (replica) =>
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

function classify(source: Source, { replicas, settings }: ScalingInput) {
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

/** Proposes a count for a Resource, ContainerResource or Pods metric. */
export function proposePerReplica(
  source: Source,
  input: ScalingInput,
  tolerance: Tolerance,
): Proposal | Failure {
  const { name, target } = source;
  const { sampled, unready, missing } = classify(source, input);
  if (sampled.length === 0) return { failure: 'no ready replica has a sample of it' };
  if (target.type === 'Value') return { failure: 'it takes an average as its target' };

  let comparison: TargetComparison;
  if (target.type === 'Utilization') {
    const lacking = input.replicas.find(({ requests }) => !requests.has(name));
    if (lacking) return { failure: `${lacking.name || 'a replica'} has no request for it` };
    comparison = utilizationComparison(name, target.averageUtilization);
  } else comparison = averageComparison(milliOf(target.averageValue));

  const { value, ratio } = comparison.compare(sampled);
  if (Number.isNaN(ratio)) return { failure: 'the requests for it are 0' };
  const proposal = (replicas: number, because: string): Proposal => ({
    replicas,
    because,
    value,
    ratio,
    total: numberOf(sumOf(sampled)),
    demand: ratio * sizeOf(sampled),
    isPartial: missing.length > 0,
  });
  const product = (factor: number, size: number) => `${formatNumber(factor)} × ${replicasIn(size)}`;

  if (missing.length === 0 && (unready.length === 0 || ratio <= 1)) {
    if (isWithin(ratio, tolerance)) return proposal(input.count, WITHIN_TOLERANCE);
    return proposal(countFor(ratio * sizeOf(sampled)), product(ratio, sizeOf(sampled)));
  }

  // Unknown usage is assumed to count against the change.
  let assumed: Sample[] = [];
  if (ratio > 1) assumed = [...missing, ...unready].map((replica) => [replica, 0n]);
  if (ratio < 1) assumed = missing.map((replica) => [replica, comparison.fallbackUsage(replica)]);
  const all = [...sampled, ...assumed];
  const adjustedRatio = comparison.compare(all).ratio;
  const replicas = countFor(adjustedRatio * sizeOf(all));
  const taken = ratio > 1 ? 'starting or unsampled taken as idle' : 'unsampled taken as busy';
  const given = `with ${sizeOf(assumed)} ${taken}`;

  if (isWithin(adjustedRatio, tolerance))
    return proposal(input.count, `${given}, ${WITHIN_TOLERANCE}`);
  const reversesDirection =
    (ratio - 1) * (adjustedRatio - 1) < 0 || (adjustedRatio - 1) * (replicas - input.count) < 0;
  if (reversesDirection)
    return proposal(input.count, `${given}, the count would move the other way`);
  return proposal(replicas, `${given}, ${product(adjustedRatio, sizeOf(all))}`);
}
