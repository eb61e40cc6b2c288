import { nameOf, volumeOf } from '#drivers';
import type { Attachment, Limits, Mount, Owner } from '#drivers';
import type { Run } from '#reconcile';
import { isFilled, needsRelease } from '#resources/volumes';
import type { Volume } from '#resources/volumes';
import type { VpcNetwork } from '#resources/vpcs';
import { INSTANCE } from '../instance.entity.js';
import type { Instance } from '../instance.entity.js';
import type { Wish } from './next-step.js';

/** All that one run knows of an instance. A step that writes to the row updates this too. */
export interface Plan {
  run: Run;
  instance: Instance;
  limits: Limits;
  network: VpcNetwork;
  /** All that it holds, those on their way in or out included. */
  volumes: Volume[];
  /** This run has made sure that each is the right disk. */
  areVolumesOpen?: boolean;
  ruleset?: string;
}

export { CannotLaunch } from '../cannot-launch.js';

export const ownerOf = ({ id }: { id: string }): Owner => ({ kind: INSTANCE.name, id });
export const holderOf = ({ id }: Instance): Owner => ({ kind: `${INSTANCE.name}.holder`, id });

export const attachmentOf = ({ instance, network }: Plan): Attachment => ({
  network: network.owner,
  address: instance.privateIp,
  alias: instance.name,
});

const staying = ({ volumes }: Plan) => volumes.filter((it) => it.attachment !== 'detaching');

export const toMount = (plan: Plan): Volume[] => staying(plan).filter(isFilled);

/** One that is still being made or restored, or must be let go. The instance does not start. */
export const awaitedVolume = (plan: Plan): Volume | undefined =>
  staying(plan).find((volume) => !isFilled(volume) || needsRelease(volume));

export const mountsOf = (plan: Plan): Mount[] =>
  toMount(plan).map(({ id, mountPath }) => ({
    volume: nameOf(volumeOf(id)),
    path: mountPath ?? '',
  }));

export const wishOf = (plan: Plan): Wish => ({
  wanted: plan.instance.wanted,
  restartPolicy: plan.instance.restartPolicy,
  endedRun: plan.instance.endedRun,
  filter: plan.instance.filter,
  limits: plan.limits,
  network: { name: nameOf(plan.network.owner), id: plan.network.networkId },
  mounts: mountsOf(plan),
  mustLetGo: toMount(plan).some(needsRelease),
  ruleset: plan.ruleset,
});
