import { onHost } from '#platform';
import type { Run } from '#reconcile';
import type { HostAvailability } from '#resources/hosts';
import type { VpcNetwork } from '#resources/vpcs';
import type { Logins } from '../../credentials.js';
import type { Datastore } from '../../datastore.entity.js';
import type { ReplicaSetRows } from '../../worker/backend.js';

/** What one run on a replica set knows. `members` has none that is deleted. */
export interface Scene extends ReplicaSetRows {
  run: Run;
  primary: Datastore;
  /** The replicas that are deleted, and not yet gone. */
  departing: Datastore[];
  /** Nothing that this run sees of a server is older. */
  startedMs: number;
  logins: Logins;
  network: VpcNetwork;
  /** Those of the set and of all its members, by id. */
  hosts: Map<string | null, HostAvailability>;
  /** Why the run must be followed by another soon. The set is settled when there is nothing here. */
  waits: string[];
}

export const replicasOf = ({ members, primary }: Scene): Datastore[] =>
  members.filter((datastore) => datastore !== primary);

interface Hosted {
  hostId: string | null;
}

/** On the host of a member's server, or of a set's front. */
export const at = <T>({ hostId }: Hosted, work: () => T): T => onHost(hostId ?? '', work);

export const hostOf = (
  { hosts }: Pick<Scene, 'hosts'>,
  { hostId }: Hosted,
): Partial<HostAvailability> => hosts.get(hostId) ?? {};

export const addressOf = ({ server }: Datastore): string => server?.privateIp ?? '';
