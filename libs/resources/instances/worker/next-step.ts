import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { ownerOfName, resourcesOf } from '#drivers';
import type { ContainerState, Limits, Mount } from '#drivers';
import type { Instance } from '../instance.entity.js';

export type Step =
  | 'removeDead'
  /** Only a new container can match the desired state. The old container's files are carried over. */
  | 'recreate'
  | 'resize'
  | 'attach'
  /** Loads the firewall rules, and first starts the sandbox if that is down. */
  | 'loadRules'
  /** Tells the engine whether it may restart the container. */
  | 'setRestartPolicy'
  | 'start'
  | 'stop'
  | 'stopSandbox'
  | 'pause'
  | 'resume'
  /** The command has exited, and the restart policy says not to start it again. */
  | 'finish'
  | 'wait'
  | 'none';

export interface DesiredState extends Pick<
  Instance,
  'wanted' | 'restartPolicy' | 'endedRun' | 'rulesDigest'
> {
  limits: Limits;
  network: { name: string; id: string | null };
  mounts: Mount[];
  /** One of the volumes can grow only while no container runs on it. */
  mustReleaseVolume: boolean;
  /** Undefined if the instance is in no security group. */
  ruleset?: string;
}

/**
 * A sandbox container owns the network namespace, so that the firewall rules there outlast the
 * workload's restarts.
 */
export interface ObservedState {
  container: ContainerState;
  sandbox?: ContainerState;
}

export const isUp = ({ phase }: ContainerState): boolean =>
  phase === 'running' || phase === 'paused' || phase === 'restarting';

/** Identifies a ruleset in the network namespace of one run of a container. */
export const rulesDigestOf = (ruleset: string | undefined, { startedAt }: ContainerState) =>
  ruleset === undefined
    ? null
    : createHash('sha256')
        .update(startedAt + ruleset)
        .digest('hex');

/** The next step that brings a container closer to the desired state. */
export function nextStep(desired: DesiredState, { container, sandbox }: ObservedState): Step {
  const { wanted } = desired;
  const { phase } = container;
  if (phase === 'removing') return 'wait';
  if (phase === 'dead') return 'removeDead';

  if ((wanted === 'stopped' || desired.mustReleaseVolume) && isUp(container)) return 'stop';
  if (!isDeepStrictEqual(resourcesOf(container.limits), resourcesOf(desired.limits)))
    return 'resize';
  if (wanted !== 'stopped' && hasFinished(desired, container)) return 'finish';
  if (!hasMounts(desired, container)) return toRecreate(container);
  if (wanted === 'stopped') return sandbox && isUp(sandbox) ? 'stopSandbox' : 'none';

  const networking = container.sandboxId
    ? inSandbox(desired, container, sandbox)
    : onOwnNetwork(desired, container);
  if (networking) return networking;
  if (phase === 'restarting') return wanted === 'paused' ? 'wait' : 'none';
  if (!isUp(container)) return 'start';
  if (wanted === 'paused') return phase === 'paused' ? 'none' : 'pause';
  return phase === 'paused' ? 'resume' : 'none';
}

/** The step that updates a running workload's firewall rules, ahead of all else that it may need. */
export function nextFirewallStep(desired: DesiredState, { container, sandbox }: ObservedState) {
  const owner = container.sandboxId ? sandbox : container;
  if (!owner || owner.id !== (container.sandboxId ?? container.id)) return undefined;
  if (owner.phase !== 'running' && (sandbox || owner.phase !== 'paused')) return undefined;
  if (!sandbox && desired.ruleset && container.isRestartable) return 'setRestartPolicy';
  return desired.rulesDigest === rulesDigestOf(desired.ruleset, owner) ? undefined : 'loadRules';
}

const toRecreate = (container: ContainerState): Step => (isUp(container) ? 'stop' : 'recreate');

/**
 * For a container without a sandbox. If it joins its first security group while running, the rules
 * are loaded into its own namespace. A restart would lose them, so the engine may no longer restart
 * the container, and its next start is in a sandbox.
 */
function onOwnNetwork(desired: DesiredState, container: ContainerState): Step | undefined {
  const { ruleset, restartPolicy, rulesDigest } = desired;
  const { phase, isRestartable } = container;
  const hasNamespace = phase === 'running' || phase === 'paused';
  if (ruleset && !hasNamespace) return toRecreate(container);
  if (isRestartable !== (restartPolicy !== 'never' && !ruleset)) return 'setRestartPolicy';
  if (phase === 'restarting') return undefined;
  if (hasNamespace && rulesDigest !== rulesDigestOf(ruleset, container)) return 'loadRules';
  if (isDetached(desired, container)) return phase === 'paused' ? 'resume' : 'attach';
  return undefined;
}

function inSandbox(desired: DesiredState, container: ContainerState, sandbox?: ContainerState) {
  if (!sandbox || sandbox.id !== container.sandboxId) return toRecreate(container);
  if (!['created', 'running', 'exited'].includes(sandbox.phase)) return toRecreate(container);
  if (!desired.ruleset && !isUp(container)) return 'recreate';

  const isSandboxRunning = sandbox.phase === 'running';
  // After the sandbox restarts, the container stays in the sandbox's former namespace, which has no
  // network.
  const isCutOff =
    !isSandboxRunning || Date.parse(sandbox.startedAt) > Date.parse(container.startedAt);
  if (isUp(container) && isCutOff) return 'stop';
  if (isDetached(desired, sandbox)) return 'attach';
  return isSandboxRunning && desired.rulesDigest === rulesDigestOf(desired.ruleset, sandbox)
    ? undefined
    : 'loadRules';
}

function hasFinished(
  { restartPolicy, endedRun }: DesiredState,
  container: ContainerState,
): boolean {
  if (container.phase !== 'exited' || container.startedAt === endedRun) return false;
  return restartPolicy === 'never' || (restartPolicy === 'on_failure' && container.exit.code === 0);
}

/** Compares only Cloudyard's volumes, and not the anonymous ones that the image declares. */
function hasMounts({ mounts }: DesiredState, container: ContainerState): boolean {
  const placed = (some: Mount[]) => new Map(some.map(({ path, volume }) => [path, volume]));
  const ours = container.mounts.filter(({ volume }) => ownerOfName(volume));
  return isDeepStrictEqual(placed(ours), placed(mounts));
}

/** A stopped container refers to its network by id, and a recreated network has another id. */
function isDetached({ network }: DesiredState, container: ContainerState): boolean {
  const id = container.networks[network.name];
  return id === undefined || (!isUp(container) && id !== '' && id !== network.id);
}
