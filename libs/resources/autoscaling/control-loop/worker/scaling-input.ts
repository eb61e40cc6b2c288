import { SECOND_MS } from '#platform';
import { requestsOf } from '#resources/scaling-groups';
import { DEFAULT_SETTINGS, isPerReplica, numberOf, SETTLED_REPLICA } from '#scaling';
import type { Milli, Replica, ScalingInput } from '#scaling';
import type { GroupMetricLookup } from '../../metrics/worker/group-metrics.js';
import type { MemberSamples } from '../../metrics/worker/member-metrics.js';
import type { ScaleTarget } from './scale-target.js';

/**
 * Builds the input of a decision, with exactly the desired count of replicas. A rollout's surge is
 * left out, since it is not demand, and missing members count as pending.
 */
export function scalingInputOf(
  target: ScaleTarget,
  samples: MemberSamples,
  lookUp: GroupMetricLookup,
  nowMs: number,
): ScalingInput {
  const { desiredCount: count, members } = target.group;
  const secondsSince = (time: Date) => (nowMs - time.getTime()) / SECOND_MS;
  const replicas = members.slice(0, count).map((member): Replica => ({
    ...SETTLED_REPLICA,
    ...samples.members.get(member.id),
    name: member.name,
    phase: member.state === 'starting' ? 'Pending' : 'Running',
    isReady: member.state === 'ready',
    startedSecondsAgo: secondsSince(member.launchedAt),
    readyChangedSecondsAgo: secondsSince(member.since),
    requests: requestsOf(member.size, member.requests),
  }));
  const copies = count - replicas.length;
  if (copies > 0) {
    const requests = requestsOf({ cpus: 0, memoryBytes: 0 });
    replicas.push({ ...SETTLED_REPLICA, copies, requests, phase: 'Pending', isReady: false });
  }

  const totals = new Map<string, Milli>();
  const gaps = new Map(samples.gaps);
  for (const source of target.sources.filter((watched) => !isPerReplica(watched))) {
    const { key } = source;
    const total = lookUp(target, source);
    if (typeof total === 'string') gaps.set(key, total);
    else totals.set(key, total);
  }
  return { count, replicas, totals, gaps, objects: [], externals: [], settings: DEFAULT_SETTINGS };
}

/** The group's total of each metric. A metric is left out if a ready member has no sample of it. */
export function loadOf(
  { group, sources }: ScaleTarget,
  samples: MemberSamples,
  input: ScalingInput,
) {
  const load = new Map([...(input.totals ?? [])].map(([key, total]) => [key, numberOf(total)]));
  const ready = group.members.filter(({ state }) => state === 'ready');
  const scraped = sources.filter(({ from }) => from === 'pods').map(({ key }) => key);
  for (const key of ['cpu', 'memory', ...scraped]) {
    const values = ready.flatMap(({ id }) => {
      const sample = samples.members.get(id);
      return (scraped.includes(key) ? sample?.metrics : sample?.usage)?.get(key) ?? [];
    });
    if (values.length < ready.length) continue;
    load.set(key, numberOf(values.reduce((sum, value) => sum + value, 0n)));
  }
  return load;
}
