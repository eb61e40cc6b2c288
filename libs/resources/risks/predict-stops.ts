// What would stop if one host died now. All of it is pure.
import { chooseHost, isAnswering, NO_LOAD } from '#resources/hosts';
import type { Host } from '#resources/hosts';
import { STOP_EFFECTS } from '#resources/model';
import type { Replacement, Stop } from '#resources/model';
import { hostIdOf } from './situation.js';
import type { Situation } from './situation.js';

const rankOf = ({ effect }: Stop) => STOP_EFFECTS.indexOf(effect);
const hasWorkerLeft = ({ id }: Host, { workerHostIds, locations }: Situation) =>
  locations.controlDatabase !== id && workerHostIds.some((hostId) => hostId !== id);

/** Why nothing at all would be replaced or fail over, if so. */
export function obstacleToRecovery(host: Host, situation: Situation): string | undefined {
  const { hosts, locations } = situation;
  if (hosts.length === 1) return 'There is no other host.';
  if (locations.controlDatabase === host.id) return 'The control database is on that host too.';
  if (!hasWorkerLeft(host, situation)) return 'No worker would be left.';
  const managers = hosts.filter(({ isManager }) => isManager);
  const left = managers.filter((it) => it.id !== host.id && isAnswering(it));
  return left.length * 2 > managers.length
    ? undefined
    : "The Swarm's managers would have no majority.";
}

/** Places replacements one after another, as the scheduler would. Each call says why one does not fit. */
function schedulerWithout(lost: Host, situation: Situation) {
  const hosts = situation.hosts.map((host) =>
    host.id === lost.id ? Object.assign(structuredClone(host), { lostAt: new Date() }) : host,
  );
  const loads = new Map(situation.loads);
  const pinned = new Map(situation.pinnedVpcs.map(({ id, hostId }) => [id, hostId]));
  return ({ cpus, memoryMb, vpcId, selector, apartFrom = [] }: Replacement): string | undefined => {
    const others = apartFrom.filter((id) => id !== lost.id);
    const unfit = new Map(others.map((id) => [id, 'has another of its servers']));
    const on = vpcId && pinned.get(vpcId);
    const { hostId, obstacle } = chooseHost(
      { cpus, memoryMb },
      { on, selector, unfit },
      hosts,
      loads,
    );
    const load = loads.get(hostId) ?? NO_LOAD;
    if (!obstacle)
      loads.set(hostId, { ...load, cpus: load.cpus + cpus, memoryMb: load.memoryMb + memoryMb });
    return obstacle;
  };
}

/** The worst first, and one for each resource. */
export function stopsOn(host: Host, situation: Situation): Stop[] {
  const memberIds = new Set(situation.memberIds);
  const general = obstacleToRecovery(host, situation);
  const place = schedulerWithout(host, situation);
  const own = situation.stops
    .filter(({ hostId, subject }) => hostId === host.id && !memberIds.has(subject.id))
    .filter((stop) => !stop.isOnlyWithoutWorkers || !hasWorkerLeft(host, situation))
    .map((stop): Stop => {
      if (stop.effect === 'down') return stop;
      const obstacles = general ? [general] : (stop.replacements ?? []).map(place);
      const obstacle = obstacles.find(Boolean);
      if (!obstacle) return stop;
      const isDown = stop.effect === 'interrupted' && obstacles.every(Boolean);
      return {
        ...stop,
        effect: isDown ? 'down' : stop.effect,
        reason: `${stop.reason} ${obstacle}`,
      };
    });
  const all = [...own, ...balancersOf(own, host, situation), ...storesOn(host, situation)];
  const worst = new Map(all.sort((a, b) => rankOf(a) - rankOf(b)).map((it) => [it.subject.id, it]));
  return [...worst.values()].sort((a, b) => rankOf(b) - rankOf(a));
}

/** A balancer whose targets are all on the host serves again when the first of them does. */
function balancersOf(stops: Stop[], { id: hostId }: Host, { balancers }: Situation): Stop[] {
  const stopOf = new Map(
    stops.flatMap((stop) => (stop.instanceIds ?? []).map((id) => [id, stop] as const)),
  );
  return balancers.flatMap(({ subject, instanceIds }): Stop[] => {
    const there = instanceIds.filter((id) => stopOf.has(id)).length;
    if (there === 0) return [];
    if (there < instanceIds.length) {
      const reason = `It loses ${there} of ${instanceIds.length} healthy targets.`;
      return [{ subject, hostId, effect: 'degraded', reason }];
    }
    const effect = instanceIds.every((id) => stopOf.get(id)?.effect === 'down')
      ? 'down'
      : 'interrupted';
    return [{ subject, hostId, effect, reason: 'All its healthy targets are there.' }];
  });
}

/** What a shared server, the blob store or the control database serves, if that is on the host. */
function storesOn({ id: hostId }: Host, { data, locations }: Situation): Stop[] {
  return data.flatMap((stored): Stop[] => {
    const { subject, place } = stored;
    if (hostIdOf(stored, locations) !== hostId) return [];
    if (typeof place === 'object' && 'hostId' in place) return [];
    const store = typeof place === 'object' ? 'Its shared server' : `The ${place}`;
    return [{ subject, hostId, effect: 'down', reason: `${store} is there.` }];
  });
}
