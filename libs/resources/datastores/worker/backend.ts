import type { Outcome, Run } from '#reconcile';
import type { ContentDigests, Contents, Snapshot } from '#resources/snapshots';
import type { CacheStatsDto } from '../caches/cache.dto.js';
import type { Datastore } from '../datastore.entity.js';
import type { ReplicaSet, TierName } from '../replica-set.entity.js';

/** A replica set's rows, as one run has read and written them. */
export interface ReplicaSetRows {
  set: ReplicaSet;
  /** Oldest first, deleted ones included. */
  members: Datastore[];
  /** Undefined before a promoted replica has joined, and once it is gone. */
  primary?: Datastore;
}

/** A tier's half on a worker. */
export abstract class Backend {
  abstract readonly tier: TierName;

  /** Makes servers, logins and power as the rows say, and removes what is deleted. */
  abstract reconcile(group: ReplicaSetRows, run: Run): Promise<Outcome>;

  /** Hands `consume` a consistent copy of the running primary. Resolves to what the copy holds. */
  abstract export(
    group: ReplicaSetRows,
    snapshot: Snapshot,
    consume: (chunks: AsyncIterable<Buffer>) => Promise<void>,
  ): Promise<ContentDigests | undefined>;

  /**
   * Puts a snapshot in place of whatever a new primary holds, before anyone can reach it.
   * Resolves to an outcome if it cannot yet, or ever.
   */
  abstract load(
    group: ReplicaSetRows,
    snapshot: Snapshot,
    contents: Contents,
    run: Run,
  ): Promise<Outcome | undefined>;

  /**
   * Restores it somewhere out of the way, and rejects if that differs from what `export` recorded.
   * Resolves to what was compared.
   */
  abstract verify(
    snapshot: Snapshot,
    contents: Contents,
    recorded?: ContentDigests,
  ): Promise<string>;

  /** Saves what point-in-time restores need. Resolves to how soon it should be asked again. */
  archive?(group: ReplicaSetRows, run: Run): Promise<number | undefined>;

  abstract measureCache(group: ReplicaSetRows): Promise<CacheStatsDto>;
  abstract flushCache(group: ReplicaSetRows): Promise<void>;
}
