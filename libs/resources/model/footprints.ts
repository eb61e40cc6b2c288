// What each folder says of its resources, so that the loss of a host can be predicted.
import type { Hook } from '#platform';
import type { ProblemSubject } from './problems.js';

/** From the mildest to the worst. */
export const STOP_EFFECTS = ['degraded', 'interrupted', 'down'] as const;

/** A container that would have to start on another host. */
export interface Replacement {
  cpus: number;
  memoryMb: number;
  vpcId: string | null;
  selector?: { host_id?: string; zone?: string; labels?: Record<string, string> };
  /** The hosts that it may not use. */
  apartFrom?: string[];
}

/** What the loss of one host would do to a resource that serves now, if all that can recover does. */
export interface Stop {
  subject: ProblemSubject;
  hostId: string;
  effect: (typeof STOP_EFFECTS)[number];
  reason: string;
  replacements?: Replacement[];
  /** The instances on that host through which it serves. */
  instanceIds?: string[];
  /** It happens only if no worker is left either. */
  isOnlyWithoutWorkers?: boolean;
}

/** Data, and where it is. */
export interface StoredData {
  subject: ProblemSubject;
  place: { hostId: string } | { sharedServer: string } | 'blob store' | 'control database';
  /** How current the best copy on another host is, if there is one. */
  replica?: 'synchronous' | 'asynchronous';
  /** The `sourceId` of its backups. */
  sourceId?: string;
  /** It is not meant to be backed up, as a container's own files are not. */
  isDisposable?: boolean;
}

export interface Backups {
  sourceId: string;
  /** Of the newest backup that is not known to be bad. */
  takenAt: Date | null;
  /** When the newest of those that have passed a verification was taken. */
  verifiedTakenAt: Date | null;
  hasFailed: boolean;
  /** They are in the store of the control database's backups, and not in the blob store. */
  isInBackupStore?: boolean;
}

export interface Footprint {
  stops?: Stop[];
  data?: StoredData[];
  backups?: Backups[];
  /** The instances for which their group answers. */
  memberIds?: string[];
  /** Each balancer that serves, with the instances of its healthy targets. */
  balancers?: { subject: ProblemSubject; instanceIds: string[] }[];
  /** The VPCs that exist on one host only. */
  pinnedVpcs?: { id: string; hostId: string }[];
}

/** Asked for one tenant, or without one for all. */
export const FOOTPRINTS: Hook<[tenantId?: string], Footprint> = { name: 'footprints' };

/** The condition on the rows that a handler is asked for. */
export const ofTenant = (tenantId?: string): { tenantId?: string } =>
  tenantId ? { tenantId } : {};
