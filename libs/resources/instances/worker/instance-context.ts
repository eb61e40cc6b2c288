import { nameOf, volumeOf } from '#drivers';
import type { Attachment, Limits, Mount, Owner } from '#drivers';
import type { Run } from '#reconcile';
import { isFilled, mountPathOf, needsRelease } from '#resources/volumes';
import type { Volume } from '#resources/volumes';
import type { VpcNetwork } from '#resources/vpcs';
import { diskBytesOf } from '../instance-types.js';
import { INSTANCE } from '../instance.entity.js';
import type { Instance } from '../instance.entity.js';
import type { DesiredState } from './next-step.js';

/** All that one run knows of an instance. A step that writes to the row also updates `instance`. */
export interface InstanceContext {
  run: Run;
  instance: Instance;
  limits: Limits;
  network: VpcNetwork;
  /** All the instance's volumes, including those being attached or detached. */
  volumes: Volume[];
  /** This run has mounted each volume, and checked that it is the right disk. */
  areVolumesOpen?: boolean;
  ruleset?: string;
}

export const ownerOf = ({ id }: { id: string }): Owner => ({ kind: INSTANCE.name, id });
/** The suffix is part of the names and labels of running containers, so it cannot change. */
export const sandboxOwnerOf = ({ id }: Instance): Owner => ({
  kind: `${INSTANCE.name}.holder`,
  id,
});

export const attachmentOf = ({ instance, network }: InstanceContext): Attachment => ({
  network: network.owner,
  address: instance.privateIp,
  alias: instance.name,
  sharedAlias: instance.sharedDnsName ?? undefined,
});

/** The quota that a new container gets, on a host that has quotas. */
export const diskQuotaOf = (instance: Instance): number | undefined =>
  instance.hasStrictDiskSize ? diskBytesOf(instance) : undefined;

const staying = ({ volumes }: InstanceContext) =>
  volumes.filter((it) => it.attachment !== 'detaching');

export const toMount = (context: InstanceContext): Volume[] => staying(context).filter(isFilled);

/**
 * A volume that is being created or restored, or must be released to grow. The instance does not
 * start meanwhile.
 */
export const awaitedVolume = (context: InstanceContext): Volume | undefined =>
  staying(context).find((volume) => !isFilled(volume) || needsRelease(volume));

export const mountsOf = (context: InstanceContext): Mount[] =>
  toMount(context).map((volume) => ({
    volume: nameOf(volumeOf(volume.id)),
    path: mountPathOf(volume),
  }));

export const desiredStateOf = (context: InstanceContext): DesiredState => ({
  wanted: context.instance.wanted,
  restartPolicy: context.instance.restartPolicy,
  endedRun: context.instance.endedRun,
  rulesDigest: context.instance.rulesDigest,
  limits: context.limits,
  network: { name: nameOf(context.network.owner), id: context.network.networkId },
  mounts: mountsOf(context),
  mustReleaseVolume: toMount(context).some(needsRelease),
  ruleset: context.ruleset,
});
