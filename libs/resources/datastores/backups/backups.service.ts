import { Injectable } from '@nestjs/common';
import { MoreThanOrEqual } from 'typeorm';
import {
  ApiError,
  assertPermitted,
  Database,
  DAY_MS,
  FOR_UPDATE,
  fromNow,
  invalidField,
} from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { SnapshotRecords, SnapshotsService } from '#resources/snapshots';
import type { Snapshot } from '#resources/snapshots';
import type { CloneDatabaseDto, RestoreDatabaseDto } from '../databases/database.dto.js';
import { VERIFY } from '../datastore.entity.js';
import type { DatastoreWithSet } from '../datastore.entity.js';
import { DatastoreCreator } from '../datastore-creator.js';
import type { CreationRequest } from '../datastore-creator.js';
import { DatastoresStore, notRunning } from '../datastores.store.js';
import { archivesWal, basesOf, RestoreSources } from './restore-sources.js';
import { BACKUPS } from '../replica-set.entity.js';
import type {
  EngineName,
  Kind,
  RestoreSource,
  ReplicaSet,
  TierName,
} from '../replica-set.entity.js';
import { WalBatch } from './wal-batch.entity.js';

type RestoreRequest = CreationRequest & { engine?: string };

/** What a copy keeps of its source's settings. */
const settingsOf = ({ parameters, instanceType, vpcId, storageGb }: ReplicaSet) => ({
  parameters,
  instanceType,
  vpcId,
  storageGb,
});

/** Snapshots of databases and caches, and the new ones that are made from them. */
@Injectable()
export class BackupsService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly datastores: DatastoresStore,
    private readonly creator: DatastoreCreator,
    private readonly restoreSources: RestoreSources,
    private readonly snapshots: SnapshotsService,
    private readonly records: SnapshotRecords,
    private readonly history: History,
  ) {}

  async snapshot(kind: Kind, ref: string, description?: string): Promise<Change<Snapshot>> {
    assertPermitted(kind === 'cache' ? 'cache:read' : 'db:read');
    await this.quotas.lock();
    const found = await this.lockStarted(kind, ref);
    await this.snapshots.assertRoom();
    const change = await this.restoreSources.takeSnapshot(found, { description });
    await this.history.record('snapshot.create', change.row, { database_id: found.datastore.id });
    return change;
  }

  async list(kind: Kind, ref: string, query: PageQuery): Promise<Page<Snapshot>> {
    return this.snapshots.list(query, (await this.datastores.get(kind, ref)).set.id);
  }

  async verify(id: string): Promise<Change<Snapshot>> {
    const snapshot = await this.snapshots.lockAvailable(id);
    if (!snapshot.source) {
      throw new ApiError(
        'INVALID_INPUT',
        "Only a database's or a cache's snapshot can be verified.",
      );
    }
    snapshot.verification = { status: 'PENDING', finding: '', at: new Date().toISOString() };
    await this.records.note(snapshot.id, { verification: snapshot.verification });
    await this.history.record('snapshot.verify', snapshot);
    const work = [{ kind: VERIFY, resource: snapshot }];
    return this.ledger.changeOf(work, snapshot, () => this.records.find(snapshot.id));
  }

  async restore(
    kind: Kind,
    request: RestoreRequest & Omit<RestoreDatabaseDto, 'engine'>,
  ): Promise<Change<DatastoreWithSet>> {
    assertPermitted('snapshot:restore');
    await this.quotas.lock();
    const { snapshot_id: snapshotId, source_database_id: sourceRef, restore_time: time } = request;
    if (sourceRef && !snapshotId) {
      if (!time) throw invalidField('restore_time', 'is needed with source_database_id');
      return this.toTime((await this.datastores.lockLiving(kind, sourceRef)).set, time, request);
    }
    if (!snapshotId) {
      throw invalidField('snapshot_id', 'is required, or source_database_id with restore_time');
    }
    if (sourceRef) throw invalidField('source_database_id', 'cannot be given with snapshot_id');
    const { sourceId } = await this.snapshots.get(snapshotId);
    if (time) {
      const set = sourceId && (await this.datastores.sets.lookUp(sourceId, { lock: FOR_UPDATE }));
      if (set) return this.toTime(set, time, request, snapshotId);
      throw invalidField('restore_time', 'cannot be used: archived WAL goes with its database');
    }
    return this.found(kind, await this.snapshots.lockAvailable(snapshotId), request);
  }

  async clone(ref: string, request: CloneDatabaseDto): Promise<Change<DatastoreWithSet>> {
    assertPermitted('snapshot:restore');
    await this.quotas.lock();
    const { restore_time: time } = request;
    if (time)
      return this.toTime((await this.datastores.lockLiving('database', ref)).set, time, request);
    const found = await this.lockStarted('database', ref);
    const note = { description: `For the clone ${request.name}`, expiresAt: fromNow(DAY_MS) };
    const { row: snapshot } = await this.restoreSources.takeSnapshot(found, note);
    return this.found('database', snapshot, request, { isClone: true }, settingsOf(found.set));
  }

  private async lockStarted(kind: Kind, ref: string): Promise<DatastoreWithSet> {
    const found = await this.datastores.lockLiving(kind, ref);
    const { set, datastore } = found;
    if (set.isStopped || datastore.status === 'FAILED') throw notRunning('CONFLICT', found);
    return found;
  }

  /** @param only is the snapshot to replay on. By default, the last before that time. */
  private async toTime(set: ReplicaSet, text: string, request: RestoreRequest, only?: string) {
    const refuse = (fault: string) => invalidField('restore_time', fault);
    const time = new Date(text);
    if (!archivesWal(set)) throw refuse('can be used only with dedicated postgres');
    if (time > new Date()) throw refuse(`is in the future: it is now ${new Date().toISOString()}`);

    const bases = basesOf(set, await this.records.ofSource(set.id), Date.now()).filter(
      ({ id, completedAt }) => completedAt && id === (only?.toLowerCase() ?? id),
    );
    const base = bases.findLast(({ completedAt }) => completedAt && completedAt <= time);
    if (!base) {
      const earliest = bases[0]?.completedAt?.toISOString();
      throw refuse(
        earliest
          ? `is too early: the earliest is ${earliest}`
          : `needs a snapshot from before it, and from the last ${set.retentionDays} days`,
      );
    }
    const archive = { setId: set.id, archiveGeneration: base.source?.archiveGeneration };
    const batches = this.db.unscoped(WalBatch);
    const isArchived = await batches.existsBy({
      ...archive,
      through: MoreThanOrEqual(time),
    });
    if (!isArchived && (archive.archiveGeneration !== set.archiveGeneration || set.isStopped)) {
      const last = await batches.findOne({
        where: { ...archive, through: MoreThanOrEqual(new Date(0)) },
        order: { position: 'DESC' },
      });
      const why =
        archive.archiveGeneration === set.archiveGeneration
          ? 'its database is stopped'
          : 'its archive has a break';
      const until = last?.through ? `. The nearest before it is ${last.through.toISOString()}` : '';
      throw refuse(`is not in the archived WAL, since ${why}${until}`);
    }
    await this.ledger.request(BACKUPS, set);
    const snapshot = await this.snapshots.lockAvailable(base.id);
    const restoreSource = { restoreTime: time.toISOString() };
    return this.found('database', snapshot, request, restoreSource, settingsOf(set));
  }

  private found(
    kind: Kind,
    { id: snapshotId, source, sizeGb, kmsKeyId }: Snapshot,
    request: RestoreRequest,
    how: Omit<RestoreSource, 'snapshotId'> = {},
    settings: Partial<ReplicaSet> = {},
  ): Promise<Change<DatastoreWithSet>> {
    if (source?.kind !== kind) {
      throw invalidField(
        'snapshot_id',
        `is the snapshot of a ${source?.kind ?? 'volume'}, not a ${kind}`,
      );
    }
    for (const field of ['engine', 'version', 'tier'] as const) {
      const [given = source[field], own] = [request[field], source[field]];
      if (given === own || own.startsWith(`${given}.`)) continue;
      throw invalidField(field, `must be the snapshot's, which is ${own}`);
    }
    const { maxMemoryMb } = source;
    if (maxMemoryMb && (request.memory_mb ?? maxMemoryMb) < maxMemoryMb) {
      const fault = `must be at least its source's ${maxMemoryMb}, or keys would be evicted. Lower it later`;
      throw invalidField('memory_mb', fault);
    }
    return this.creator.create(
      kind,
      source.engine as EngineName,
      { ...request, version: source.version },
      {
        storageGb: sizeGb,
        maxMemoryMb,
        kmsKeyId,
        ...settings,
        // MySQL writes its database's name into defaults, triggers and routines.
        ...(source.engine === 'mysql' && { databaseName: source.databaseName }),
        tier: source.tier as TierName,
        restoreSource: { snapshotId, ...how },
      },
    );
  }
}
