import type { Login } from '../connections/credentials.js';
import type { Datastore, DatastoreWithSet } from '../datastore.entity.js';
import type { EngineName, ReplicaSet, TierName } from '../replica-set.entity.js';

/** The request fields that need a server of its own in the tenant's VPC. */
export const DEDICATED_ONLY_FIELDS = [
  'vpc_id',
  'instance_type',
  'kms_key_id',
  'parameters',
  'metrics_enabled',
  'pooling_enabled',
  'synchronous',
  'tls_enabled',
  'require_tls',
  'published',
  'security_group_ids',
  'max_allocated_storage',
  'take_over_address',
];

/** A version of an engine that a tier provides. The first listed for an engine is the default. */
export interface EngineVersion {
  engine: EngineName;
  version: string;
  /** The product that runs, such as MariaDB for `mysql`. */
  product: string;
  /** The extensions that a tenant can create, where that is known. */
  extensions?: string[];
}

/** A replica set whose row has not been written yet. */
export type NewReplicaSet = Pick<ReplicaSet, 'id' | 'kind' | 'engine' | 'version' | 'primaryId'> &
  Partial<ReplicaSet>;

/** A new replica set and its primary, as the request describes them. */
export interface NewDatastore {
  set: NewReplicaSet;
  name: string;
  vpcRef?: string;
}

/** What a tier has reserved for a new datastore, as columns of its two rows. */
export interface Reservation {
  set: Pick<ReplicaSet, 'databaseName' | 'storageGb'> & Partial<ReplicaSet>;
  /** With the status RUNNING, the request is answered without a worker. */
  datastore: Partial<Datastore>;
  login: Login;
}

/**
 * A way to provide databases and caches. This is the api's half, and `Backend` is the worker's.
 * The methods run in the request's transaction, under the tenant's lock.
 */
export abstract class Tier {
  abstract readonly name: TierName;
  /** The request fields that this tier refuses. */
  abstract readonly unsupportedFields: readonly string[];
  /** What the tier is said to have while it provides no engine. */
  readonly whenEmpty: string = 'no servers';

  abstract engineVersions(): Promise<EngineVersion[]>;

  /** What an operator can do about an engine that the tier lacks, if anything. */
  howToProvide?(engine: EngineName): string | undefined;

  /** Checks the quota, and reserves what a new datastore needs. */
  abstract reserve(requested: NewDatastore): Promise<Reservation>;

  /** Does the same for a change of settings. Resolves to the other columns that must change. */
  abstract reserveChange(
    resource: DatastoreWithSet,
    changes: Partial<ReplicaSet>,
  ): Promise<Partial<ReplicaSet>>;
}
