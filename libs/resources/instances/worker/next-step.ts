import { isDeepStrictEqual } from 'node:util';
import { resourcesOf } from '#drivers';
import type { ContainerState, Limits } from '#drivers';
import type { Instance } from '../instance.entity.js';

export type Step =
  | 'replace'
  | 'resize'
  | 'attach'
  | 'start'
  | 'stop'
  | 'pause'
  | 'resume'
  /** Its command has exited, and its policy is to leave it so. */
  | 'finish'
  | 'wait'
  | 'none';

export interface Wish extends Pick<Instance, 'wanted' | 'restartPolicy' | 'endedRun'> {
  limits: Limits;
  network: { name: string; id: string | null };
}

export const isUp = ({ phase }: ContainerState): boolean =>
  phase === 'running' || phase === 'paused' || phase === 'restarting';

/** The one thing to do next to a container, so that it comes closer to what is wanted. */
export function nextStep(wish: Wish, container: ContainerState): Step {
  const { wanted } = wish;
  const { phase } = container;
  if (phase === 'removing') return 'wait';
  if (phase === 'dead') return 'replace';

  if (wanted === 'stopped' && isUp(container)) return 'stop';
  if (!isDeepStrictEqual(resourcesOf(container.limits), resourcesOf(wish.limits))) return 'resize';
  if (wanted === 'stopped') return 'none';

  if (hasFinished(wish, container)) return 'finish';
  if (phase === 'restarting') return wanted === 'paused' ? 'wait' : 'none';
  if (isDetached(wish, container)) return phase === 'paused' ? 'resume' : 'attach';
  if (!isUp(container)) return 'start';
  if (wanted === 'paused') return phase === 'paused' ? 'none' : 'pause';
  return phase === 'paused' ? 'resume' : 'none';
}

function hasFinished({ restartPolicy, endedRun }: Wish, container: ContainerState): boolean {
  if (container.phase !== 'exited' || container.startedAt === endedRun) return false;
  return restartPolicy === 'never' || (restartPolicy === 'on_failure' && container.exit.code === 0);
}

/** A stopped container remembers its network by id, which a network made anew does not have. */
function isDetached({ network }: Wish, container: ContainerState): boolean {
  const id = container.networks[network.name];
  return id === undefined || (!isUp(container) && id !== '' && id !== network.id);
}
