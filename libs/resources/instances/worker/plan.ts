import { nameOf } from '#drivers';
import type { Attachment, Limits, Owner } from '#drivers';
import type { Run } from '#reconcile';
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
}

/** What was asked for cannot be had: an unknown image, say. The message is for the tenant. */
export class CannotLaunch extends Error {}

export const ownerOf = ({ id }: { id: string }): Owner => ({ kind: INSTANCE.name, id });

export const attachmentOf = ({ instance, network }: Plan): Attachment => ({
  network: network.owner,
  address: instance.privateIp,
  alias: instance.name,
});

export const wishOf = ({ instance, limits, network }: Plan): Wish => ({
  wanted: instance.wanted,
  restartPolicy: instance.restartPolicy,
  endedRun: instance.endedRun,
  limits,
  network: { name: nameOf(network.owner), id: network.networkId },
});
