import type { AddedRole, ServerTls } from '#drivers';
import { onHost } from '#platform';
import type { Run } from '#reconcile';
import type { HostAvailability } from '#resources/hosts';
import type { VpcNetwork } from '#resources/vpcs';
import type { Logins } from '../../connections/credentials.js';
import { Datastore } from '../../datastore.entity.js';
import type { Socket } from '../../replica-set.entity.js';
import type { ReplicaSetRows } from '../../worker/backend.js';
import { hostIdOf } from '../host-id.js';
import type { Hosted } from '../host-id.js';

/**
 * What one run on a dedicated replica set has read. Nothing changes it but `ReplicaSetStore`, which
 * copies each write that commits into the rows here.
 */
export interface SetContext extends Readonly<ReplicaSetRows> {
  readonly run: Run;
  readonly primary: Datastore;
  /** The replicas that are deleted, and not yet gone. `members` has none of them. */
  readonly deletedReplicas: Datastore[];
  /** Nothing that this run sees of a server is older. */
  readonly startedMs: number;
  readonly logins: Logins;
  readonly roles: AddedRole[];
  readonly tls?: ServerTls;
  /** The nftables rules of its security groups, if it is in any. */
  readonly rules?: string;
  readonly network: VpcNetwork;
  /** The hosts of the proxy and of all members, by id. */
  readonly hosts: ReadonlyMap<string | null, HostAvailability>;
}

/** Why a run must soon be followed by another. The set is settled when a run ends with none. */
export type Unfinished = string[];

/** Leaves out a replica that this run has handed over to a set of its own. */
export const replicasOf = ({ set, members, primary }: SetContext): Datastore[] =>
  members.filter((member) => member !== primary && member.setId === set.id);

export const onHostOf = <T>(part: Hosted, work: () => T): T => onHost(hostIdOf(part), work);

export function hostOf({ hosts }: Pick<SetContext, 'hosts'>, part: Hosted): HostAvailability {
  const host = hosts.get(part.hostId);
  if (!host) throw new Error(`The host of ${part.id} was not read when the run began`);
  return host;
}

/** Where each of the set's containers listens, or would. */
export const socketsOf = ({ set, members }: ReplicaSetRows): Socket[] =>
  [set.proxy, set.pooler, ...members.flatMap(({ server, exporter }) => [server, exporter])].filter(
    (socket) => socket !== null,
  );

/** The address at which other members reach this one, inside the VPC. */
export function addressOf({ id, server }: Datastore): string {
  if (!server?.privateIp) throw new Error(`${id} is in the dedicated tier, and has no address`);
  return server.privateIp;
}
