import { Injectable } from '@nestjs/common';
import { LessThan, MoreThanOrEqual } from 'typeorm';
import { DatabaseDumps, DatabaseServers, nameOf, volumeOf } from '#drivers';
import type { Backup } from '#drivers';
import {
  BlobStore,
  DamagedBlob,
  Database,
  DataKeys,
  DAY_MS,
  fromNow,
  MINUTE_MS,
  SECOND_MS,
  storeContents,
} from '#platform';
import { Ledger } from '#reconcile';
import type { Run } from '#reconcile';
import { SnapshotRecords } from '#resources/snapshots';
import type { Snapshot } from '#resources/snapshots';
import { ManagedVolumes } from '#resources/volumes';
import { archivesWal, basesOf, RestoreSources } from '../../../backups/restore-sources.js';
import { WalBatch, walFolderOf } from '../../../backups/wal-batch.entity.js';
import {
  AUTOMATIC,
  outstandingOf,
  SNAPSHOT_LOOK_MS,
} from '../../../backups/worker/automatic-snapshots.js';
import type { Datastore } from '../../../datastore.entity.js';
import { BACKUPS, isChoosingPrimary, ReplicaSet } from '../../../replica-set.entity.js';
import type { ReplicaSetRows } from '../../../worker/backend.js';
import { OWNERS } from '../endpoints/endpoint-addresses.js';
import { ServerPlans } from '../members/server-plans.js';

const EVERY_MS = MINUTE_MS;
const SOON_MS = SECOND_MS;

const serverOf = (datastore: Datastore) => nameOf(OWNERS.server(datastore));

/** So that the snapshot is not condemned for it. */
async function* blamingTheArchive(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* chunks;
  } catch (cause) {
    if (!(cause instanceof DamagedBlob)) throw cause;
    throw new Error(`The archived WAL is damaged: ${cause.message}.`, { cause });
  }
}

/** Carries PostgreSQL's WAL to the blob store, for as long as there is a snapshot to replay it on. */
@Injectable()
export class WalArchive {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly store: BlobStore,
    private readonly keys: DataKeys,
    private readonly servers: DatabaseServers,
    private readonly dumps: DatabaseDumps,
    private readonly volumes: ManagedVolumes,
    private readonly snapshots: SnapshotRecords,
    private readonly restoreSources: RestoreSources,
    private readonly plans: ServerPlans,
  ) {}

  private get batches() {
    return this.db.unscoped(WalBatch);
  }

  /** Call it before a snapshot is taken, so that no segment after its start is missed. */
  async begin(set: ReplicaSet, primary: Datastore): Promise<void> {
    if (archivesWal(set))
      await this.servers.command(serverOf(primary), 'begin_spool', set.archiveGeneration);
  }

  /** Resolves to how soon it should be asked again, if at all. */
  async keep({ set, primary }: ReplicaSetRows, run: Run): Promise<number | undefined> {
    if (!primary || !archivesWal(set)) return undefined;
    const snapshots = await this.snapshots.ofSource(set.id);
    const bases = basesOf(set, snapshots, Date.now());
    const needed = await this.restoreSources.neededThrough(set);
    if (!needed) await this.prune(run, set, bases[0]?.createdAt ?? new Date());
    if (primary.status !== 'RUNNING' || isChoosingPrimary(set)) return needed ? SOON_MS : EVERY_MS;
    if (bases.length === 0) {
      await this.servers.command(serverOf(primary), 'end_spool');
      return undefined;
    }

    const isOfThisArchive = ({ source }: Snapshot) =>
      source?.archiveGeneration === set.archiveGeneration;
    if (bases.some((it) => isOfThisArchive(it) && it.status === 'AVAILABLE')) {
      return this.ship(run, set, primary, needed);
    }
    // One that has failed is taken again by the backups' reconciler.
    const isOnItsWay = set.snapshotFailures ?? outstandingOf(set, snapshots);
    if (!isOnItsWay && !snapshots.some(({ status }) => status === 'CREATING')) {
      const expiresAt = fromNow(set.retentionDays * DAY_MS);
      const note = { description: AUTOMATIC.afterBreak, expiresAt };
      await run.write(() => this.restoreSources.takeSnapshot({ datastore: primary, set }, note));
    }
    return SNAPSHOT_LOOK_MS;
  }

  /** What to replay on a snapshot to reach `time`, or why that cannot be had, now or ever. */
  async replayOf(base: Snapshot, time: Date): Promise<Backup['replay'] | 'soon' | 'never'> {
    const set = await this.db.unscoped(ReplicaSet).findOneBy({ id: base.sourceId ?? '' });
    if (!set) return 'never';
    const all = await this.batches.find({
      where: {
        setId: set.id,
        archiveGeneration: base.source?.archiveGeneration,
        createdAt: MoreThanOrEqual(base.createdAt),
      },
      order: { position: 'ASC' },
    });
    const last = all.findIndex(({ through }) => through && through >= time);
    if (last < 0) {
      if (set.archiveGeneration !== base.source?.archiveGeneration) return 'never';
      await this.ledger.nudge(BACKUPS.name, [set.id], true);
      return 'soon';
    }
    const key = await this.keys.of(set);
    const batches = all.slice(0, last + 1).map(({ blob, contentBytes }) => ({
      sizeBytes: contentBytes,
      chunks: blamingTheArchive(key.decrypt(this.store.read(blob))),
    }));
    return { time, batches };
  }

  async discard(run: Run, set: ReplicaSet): Promise<void> {
    if (!archivesWal(set) || !set.lastBackupAt) return;
    await this.store.assertShared();
    await this.store.clear(walFolderOf(set.id));
    await run.write(() => this.batches.delete({ setId: set.id }));
  }

  /** A segment leaves the spool only after its batch is recorded, so it may be in two. */
  private async ship(run: Run, set: ReplicaSet, primary: Datastore, needed?: Date) {
    const { id: setId, archiveGeneration } = set;
    const before = await this.batches.findOne({
      where: { setId, archiveGeneration },
      order: { position: 'DESC' },
    });
    const isAwaited = needed && !(before?.through && before.through >= needed);
    const activity = isAwaited ? '' : (before?.activity ?? '');
    // Sealing ends a segment, so each retry would otherwise leave one more on the disk.
    if (set.backupError) await this.store.assertWritable(walFolderOf(setId));
    const sealed = await this.servers.command(
      serverOf(primary),
      'seal',
      archiveGeneration,
      activity,
    );
    if (sealed.verdict === 'broken') {
      await run.write(() =>
        this.db
          .unscoped(ReplicaSet)
          .update({ id: setId, archiveGeneration }, { archiveGeneration: archiveGeneration + 1 }),
      );
      return 0;
    }
    const { last, through } = sealed;
    if (!last) return EVERY_MS;

    await this.store.assertShared();
    const volume = nameOf(volumeOf((await this.volumes.heldBy(primary.id))?.id ?? ''));
    const runner = { id: setId, work: 'wal' };
    const stored = await this.dumps.exportWal(
      this.plans.offline(set),
      { volume, last },
      runner,
      (chunks) => this.write(set, chunks),
    );
    const reach = through ? { through: new Date(Number(through)), activity: sealed.activity } : {};
    await run.write(() => this.batches.insert({ setId, archiveGeneration, ...stored, ...reach }));
    await this.servers.command(serverOf(primary), 'trim_spool', last);
    return through ? EVERY_MS : 0;
  }

  private async write(set: ReplicaSet, chunks: AsyncIterable<Buffer>) {
    return storeContents(this.store, walFolderOf(set.id), chunks, await this.keys.of(set));
  }

  /** Blobs go before their rows, so that a crash between the two leaks nothing. */
  private async prune(run: Run, { id: setId }: ReplicaSet, oldestBase: Date): Promise<void> {
    const stale = { setId, createdAt: LessThan(oldestBase) };
    if (!(await this.batches.existsBy(stale))) return;
    await this.store.assertShared();
    await this.store.clear(walFolderOf(setId), async () => {
      const needed = { setId, createdAt: MoreThanOrEqual(oldestBase) };
      return (await run.write(() => this.batches.findBy(needed))).map(({ blob }) => blob);
    });
    await run.write(() => this.batches.delete(stale));
  }
}
