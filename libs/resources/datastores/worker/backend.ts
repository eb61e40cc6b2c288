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
  /**
   * Undefined until a promoted replica has joined its new set, and after the primary is dropped.
   */
  primary?: Datastore;
}

/** The worker's half of a tier. `Tier` is the api's half. */
export abstract class Backend {
  abstract readonly tier: TierName;

  /** Makes the servers and their logins match the rows, and removes what is deleted. */
  abstract reconcile(rows: ReplicaSetRows, run: Run): Promise<Outcome>;

  /**
   * Streams a consistent copy of the running primary to `consume`. Resolves to the copy's digests.
   */
  abstract export(
    rows: ReplicaSetRows,
    snapshot: Snapshot,
    consume: (chunks: AsyncIterable<Buffer>) => Promise<void>,
    run: Run,
  ): Promise<ContentDigests | undefined>;

  /**
   * Replaces whatever a new primary holds with a snapshot, before any client can reach it. Resolves
   * to an outcome only if the restore must wait or has failed.
   */
  abstract restore(
    rows: ReplicaSetRows,
    snapshot: Snapshot,
    contents: Contents,
    run: Run,
  ): Promise<Outcome | undefined>;

  /**
   * Restores a snapshot to a temporary place, and rejects if that differs from what `export`
   * recorded. Resolves to a description of what was compared.
   */
  abstract verify(
    snapshot: Snapshot,
    contents: Contents,
    recorded?: ContentDigests,
  ): Promise<string>;

  /**
   * Archives the WAL for point-in-time restores. Resolves to the delay until the next call, in ms.
   */
  archiveWal?(rows: ReplicaSetRows, run: Run): Promise<number | undefined>;

  abstract cacheStats(rows: ReplicaSetRows): Promise<CacheStatsDto>;
  abstract flushCache(rows: ReplicaSetRows): Promise<void>;
}
