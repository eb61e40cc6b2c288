import { Injectable } from '@nestjs/common';
import { Handles, SECOND_MS } from '#platform';
import { blocked, failed } from '#reconcile';
import type { Run } from '#reconcile';
import { EXPORT_DATABASE, Snapshot, SnapshotCatalog, VERIFY_DATABASE } from '#resources/snapshots';
import type { ContentDigests, Contents, ExportResult } from '#resources/snapshots';
import { isChoosingPrimary } from '../../replica-set.entity.js';
import { Backends } from '../../worker/backends.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';

/** Gives the snapshots' worker the contents of a database or a cache, and verifies them. */
@Injectable()
export class SnapshotExporter {
  constructor(
    private readonly snapshots: SnapshotCatalog,
    private readonly replicaSets: ReplicaSetStore,
    private readonly backends: Backends,
  ) {}

  @Handles(VERIFY_DATABASE)
  verify(snapshot: Snapshot, contents: Contents, recorded?: ContentDigests): Promise<string> {
    if (!snapshot.source) throw new Error(`The snapshot ${snapshot.id} is of a volume`);
    return this.backends.of(snapshot.source.tier).verify(snapshot, contents, recorded);
  }

  @Handles(EXPORT_DATABASE)
  async export(
    snapshot: Snapshot,
    run: Run,
    consume: (chunks: AsyncIterable<Buffer>) => Promise<void>,
  ): Promise<ExportResult> {
    const { id, source, sourceId } = snapshot;
    const rows = sourceId ? await this.replicaSets.find(sourceId) : undefined;
    if (!rows?.primary || rows.primary.deletedAt) {
      return { outcome: failed('Its source has been deleted.') };
    }
    const { set, primary } = rows;
    if (set.isStopped || primary.status === 'FAILED') {
      return { outcome: failed(`Its ${set.kind} is ${set.isStopped ? 'stopped' : 'FAILED'}.`) };
    }
    if (primary.status !== 'RUNNING' || isChoosingPrimary(set)) {
      return { outcome: blocked(SECOND_MS / 2, `Waiting for its ${set.kind} to run.`) };
    }

    // The archived WAL may have had a break since the snapshot was asked for.
    const { archiveGeneration } = set;
    if (source?.archiveGeneration !== undefined && source.archiveGeneration !== archiveGeneration) {
      await run.write(() =>
        this.snapshots.update(id, { source: { ...source, archiveGeneration } }),
      );
    }
    return { digests: await this.backends.of(set.tier).export(rows, snapshot, consume, run) };
  }
}
