import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { ownerOfName, resourcesOf } from '#drivers';
import type { ContainerState, Limits, Mount } from '#drivers';
import type { Instance } from '../instance.entity.js';

export type Step =
  | 'replace'
  /** Only a new container can have what is wanted. Its files are carried over. */
  | 'remake'
  | 'resize'
  | 'attach'
  /** Loads its rules, and first starts its holder if that is down. */
  | 'filter'
  /** Tells the engine whether it may restart the container. */
  | 'tether'
  | 'start'
  | 'stop'
  | 'stopHolder'
  | 'pause'
  | 'resume'
  /** Its command has exited, and its policy is to leave it so. */
  | 'finish'
  | 'wait'
  | 'none';

export interface Wish extends Pick<Instance, 'wanted' | 'restartPolicy' | 'endedRun' | 'filter'> {
  limits: Limits;
  network: { name: string; id: string | null };
  mounts: Mount[];
  /** One of its volumes can grow only while nothing runs on it. */
  mustLetGo: boolean;
  /** Undefined if it is in no security group. */
  ruleset?: string;
}

/** A holder owns the network namespace, so that the rules there outlast the workload's restarts. */
export interface Seen {
  container: ContainerState;
  holder?: ContainerState;
}

export const isUp = ({ phase }: ContainerState): boolean =>
  phase === 'running' || phase === 'paused' || phase === 'restarting';

/** Names a set of rules in the namespace of one run of a container. */
export const filterOf = (ruleset: string | undefined, { startedAt }: ContainerState) =>
  ruleset === undefined
    ? null
    : createHash('sha256')
        .update(startedAt + ruleset)
        .digest('hex');

/** The one thing to do next to a container, so that it comes closer to what is wanted. */
export function nextStep(wish: Wish, { container, holder }: Seen): Step {
  const { wanted } = wish;
  const { phase } = container;
  if (phase === 'removing') return 'wait';
  if (phase === 'dead') return 'replace';

  if ((wanted === 'stopped' || wish.mustLetGo) && isUp(container)) return 'stop';
  if (!isDeepStrictEqual(resourcesOf(container.limits), resourcesOf(wish.limits))) return 'resize';
  if (wanted !== 'stopped' && hasFinished(wish, container)) return 'finish';
  if (!hasMounts(wish, container)) return toRemake(container);
  if (wanted === 'stopped') return holder && isUp(holder) ? 'stopHolder' : 'none';

  const networking = container.sandboxId
    ? behindHolder(wish, container, holder)
    : onOwnNetwork(wish, container);
  if (networking) return networking;
  if (phase === 'restarting') return wanted === 'paused' ? 'wait' : 'none';
  if (!isUp(container)) return 'start';
  if (wanted === 'paused') return phase === 'paused' ? 'none' : 'pause';
  return phase === 'paused' ? 'resume' : 'none';
}

/** What brings the rules of a running workload up to date, ahead of all else that it may need. */
export function nextFirewallStep(wish: Wish, { container, holder }: Seen) {
  const owner = container.sandboxId ? holder : container;
  if (!owner || owner.id !== (container.sandboxId ?? container.id)) return undefined;
  if (owner.phase !== 'running' && (holder || owner.phase !== 'paused')) return undefined;
  if (!holder && wish.ruleset && container.isRestartable) return 'tether';
  return wish.filter === filterOf(wish.ruleset, owner) ? undefined : 'filter';
}

const toRemake = (container: ContainerState): Step => (isUp(container) ? 'stop' : 'remake');

/**
 * One that joins its first group as it runs gets the rules where it is. They would not outlast a
 * restart, so the engine may no longer restart it, and its next start is behind a holder.
 */
function onOwnNetwork(wish: Wish, container: ContainerState): Step | undefined {
  const { ruleset, restartPolicy, filter } = wish;
  const { phase, isRestartable } = container;
  const hasNamespace = phase === 'running' || phase === 'paused';
  if (ruleset && !hasNamespace) return toRemake(container);
  if (isRestartable !== (restartPolicy !== 'never' && !ruleset)) return 'tether';
  if (phase === 'restarting') return undefined;
  if (hasNamespace && filter !== filterOf(ruleset, container)) return 'filter';
  if (isDetached(wish, container)) return phase === 'paused' ? 'resume' : 'attach';
  return undefined;
}

function behindHolder(wish: Wish, container: ContainerState, holder?: ContainerState) {
  if (!holder || holder.id !== container.sandboxId) return toRemake(container);
  if (!['created', 'running', 'exited'].includes(holder.phase)) return toRemake(container);
  if (!wish.ruleset && !isUp(container)) return 'remake';

  const isHeld = holder.phase === 'running';
  // It stays in the namespace that its holder had before, which leads nowhere.
  const isCutOff = !isHeld || Date.parse(holder.startedAt) > Date.parse(container.startedAt);
  if (isUp(container) && isCutOff) return 'stop';
  if (isDetached(wish, holder)) return 'attach';
  return isHeld && wish.filter === filterOf(wish.ruleset, holder) ? undefined : 'filter';
}

function hasFinished({ restartPolicy, endedRun }: Wish, container: ContainerState): boolean {
  if (container.phase !== 'exited' || container.startedAt === endedRun) return false;
  return restartPolicy === 'never' || (restartPolicy === 'on_failure' && container.exit.code === 0);
}

/** The volumes that its image declares are not ours to compare. */
function hasMounts({ mounts }: Wish, container: ContainerState): boolean {
  const placed = (some: Mount[]) => new Map(some.map(({ path, volume }) => [path, volume]));
  const ours = container.mounts.filter(({ volume }) => ownerOfName(volume));
  return isDeepStrictEqual(placed(ours), placed(mounts));
}

/** A stopped container remembers its network by id, which a network made anew does not have. */
function isDetached({ network }: Wish, container: ContainerState): boolean {
  const id = container.networks[network.name];
  return id === undefined || (!isUp(container) && id !== '' && id !== network.id);
}
