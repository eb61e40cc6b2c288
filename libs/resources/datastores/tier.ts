import type { Login } from './credentials.js';
import type { Datastore, DatastoreWithSet } from './datastore.entity.js';
import type { EngineName, ReplicaSet, TierName } from './replica-set.entity.js';

/** A version of an engine that can be had. The first of an engine is its default. */
export interface Offer {
  engine: EngineName;
  version: string;
  /** What really runs, such as MariaDB for `mysql`. */
  product: string;
}

/** A new replica set and its primary, before their rows are written. */
export interface Draft {
  set: Pick<ReplicaSet, 'id' | 'kind' | 'engine' | 'version' | 'primaryId'> & Partial<ReplicaSet>;
  name: string;
  vpcRef?: string;
}

/** What a tier adds to a draft. */
export interface Admission {
  set: Pick<ReplicaSet, 'databaseName' | 'storageGb'> & Partial<ReplicaSet>;
  /** With the status RUNNING, the request is answered without a worker. */
  datastore: Partial<Datastore>;
  login: Login;
}

/**
 * A way to provide databases and caches: the api's half. `Backend` is the worker's.
 * Its methods run in the request's transaction, under the tenant's lock.
 */
export abstract class Tier {
  abstract readonly name: TierName;
  /** The request fields that it refuses. */
  abstract readonly lacks: readonly string[];

  abstract offers(): Promise<Offer[]>;

  /** Checks the quota, and reserves what the draft needs. */
  abstract admit(draft: Draft): Promise<Admission>;

  /** The same for a change. Resolves to what else changes with it. */
  abstract revise(
    found: DatastoreWithSet,
    changes: Partial<ReplicaSet>,
  ): Promise<Partial<ReplicaSet>>;
}
