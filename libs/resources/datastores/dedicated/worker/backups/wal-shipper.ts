import { Injectable } from '@nestjs/common';
import { DatabaseDumps, DatabaseServers, nameOf, volumeOf } from '#drivers';
import { BlobStore, Database, DataKeys, MINUTE_MS, storeContents } from '#platform';
import type { Run } from '#reconcile';
import { ManagedVolumes } from '#resources/volumes';
import { archivesWal } from '../../../backups/datastore-snapshots.js';
import { WalBatch, walFolderOf } from '../../../backups/wal-batch.entity.js';
import { Datastore } from '../../../datastore.entity.js';
import { ReplicaSet } from '../../../replica-set.entity.js';
import { OWNERS } from '../endpoints/endpoint-addresses.js';
import { ServerPlans } from '../members/server-plans.js';

export const SHIP_EVERY_MS = MINUTE_MS;

const containerNameOf = (primary: Datastore) => nameOf(OWNERS.server(primary));

/** A primary spools its finished WAL segments on its volume. This moves them to the blob store. */
@Injectable()
export class WalShipper {
  constructor(
    private readonly db: Database,
    private readonly blobs: BlobStore,
    private readonly keys: DataKeys,
    private readonly servers: DatabaseServers,
    private readonly dumps: DatabaseDumps,
    private readonly volumes: ManagedVolumes,
    private readonly plans: ServerPlans,
  ) {}

  private get batches() {
    return this.db.unscoped(WalBatch);
  }

  /** Call this before a snapshot is taken, so that no segment after its start is missed. */
  async startSpooling(set: ReplicaSet, primary: Datastore): Promise<void> {
    if (!archivesWal(set)) return;
    await this.servers.command(containerNameOf(primary), 'begin_spool', set.archiveGeneration);
  }

  async stopSpooling(primary: Datastore): Promise<void> {
    await this.servers.command(containerNameOf(primary), 'end_spool');
  }

  /**
   * Ships one batch, and resolves to the delay until the next in ms. A segment leaves the spool only
   * after its batch is recorded, so after a crash it may be in two batches.
   * @param neededThrough the time that a restore under way needs the archive to reach.
   */
  async ship(run: Run, set: ReplicaSet, primary: Datastore, neededThrough?: Date): Promise<number> {
    const { id: setId, archiveGeneration } = set;
    const container = containerNameOf(primary);
    const previous = await this.batches.findOne({
      where: { setId, archiveGeneration },
      order: { position: 'DESC' },
    });
    const isAwaited = neededThrough && !(previous?.through && previous.through >= neededThrough);
    // With no known activity to compare, the server seals a segment even while it is idle.
    const knownActivity = isAwaited || !previous?.activity ? '' : previous.activity;

    // Sealing ends a segment, so each retry would otherwise leave one more on the disk.
    if (set.backupError) await this.blobs.assertWritable(walFolderOf(setId));
    const sealed = await this.servers.command(container, 'seal', archiveGeneration, knownActivity);
    if (sealed.verdict === 'broken') {
      await run.write(() => this.recordBreak(set));
      return 0;
    }
    const { last, through, activity } = sealed;
    if (!last) return SHIP_EVERY_MS;

    const stored = await this.storeSegments(set, primary, last);
    const coverage = through ? { through: new Date(Number(through)), activity } : {};
    await run.write(() =>
      this.batches.insert({ setId, archiveGeneration, ...stored, ...coverage }),
    );
    await this.servers.command(container, 'trim_spool', last);
    return through ? SHIP_EVERY_MS : 0;
  }

  private async recordBreak({ id, archiveGeneration }: ReplicaSet): Promise<void> {
    await this.db
      .unscoped(ReplicaSet)
      .update({ id, archiveGeneration }, { archiveGeneration: archiveGeneration + 1 });
  }

  /** Stores the spooled segments up to the one named `last` as one blob. */
  private async storeSegments(set: ReplicaSet, primary: Datastore, last: string) {
    await this.blobs.assertShared();
    const volume = await this.volumes.heldBy(primary.id);
    if (!volume) throw new Error('Its volume is gone.');
    return this.dumps.exportWal(
      this.plans.offline(set),
      { volume: nameOf(volumeOf(volume.id)), last },
      { id: set.id, work: 'wal' },
      async (chunks) =>
        storeContents(this.blobs, walFolderOf(set.id), chunks, await this.keys.of(set)),
    );
  }
}
