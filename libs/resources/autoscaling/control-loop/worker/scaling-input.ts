import { SECOND_MS } from '#platform';
import { requestsOf } from '#resources/scaling-groups';
import { DEFAULT_SETTINGS, isPerReplica, numberOf, SETTLED_REPLICA } from '#scaling';
import type { Milli, Replica, ScalingInput } from '#scaling';
import type { MemberSamples } from '../../metrics/worker/member-metrics.js';
import type { Lookup } from '../../metrics/worker/group-metrics.js';
import type { Subject } from './scale-targets.store.js';

/** Just the desired count of replicas: a rollout's surge is not demand, and what is lacking is pending. */
export function sceneOf(
  subject: Subject,
  samples: MemberSamples,
  lookUp: Lookup,
  nowMs: number,
): ScalingInput {
  const { desiredCount: count, members } = subject.group;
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
  for (const source of subject.sources.filter((it) => !isPerReplica(it))) {
    const { key } = source;
    const total = lookUp(subject, source);
    if (typeof total === 'string') gaps.set(key, total);
    else totals.set(key, total);
  }
  return { count, replicas, totals, gaps, objects: [], externals: [], settings: DEFAULT_SETTINGS };
}

/** The whole group's total of each metric. One that a ready member has no sample of is left out. */
export function loadOf({ group, sources }: Subject, samples: MemberSamples, scene: ScalingInput) {
  const load = new Map([...(scene.totals ?? [])].map(([key, total]) => [key, numberOf(total)]));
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
