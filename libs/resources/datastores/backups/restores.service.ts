import { Injectable } from '@nestjs/common';
import { ENGINES } from '#engines';
import { assertPermitted, DAY_MS, FOR_UPDATE, fromNow, invalidField } from '#platform';
import { Change, Ledger } from '#reconcile';
import { Quotas } from '#resources/identity';
import { Snapshot, SnapshotsService } from '#resources/snapshots';
import { CloneDatabaseDto, RestoreDatabaseDto } from '../databases/database.dto.js';
import { DatastoreCreator } from '../datastore-creator.js';
import type { CreationRequest } from '../datastore-creator.js';
import type { DatastoreWithSet } from '../datastore.entity.js';
import { DatastoresStore } from '../datastores.store.js';
import { BACKUPS, ReplicaSet } from '../replica-set.entity.js';
import type { EngineName, Kind, RestoreSource, TierName } from '../replica-set.entity.js';
import { DatastoreSnapshots } from './datastore-snapshots.js';
import { TakeoverRequests } from './takeover-requests.js';
import { RestoreWindows } from './restore-windows.js';

type RestoreRequest = CreationRequest & { engine?: string; take_over_address?: boolean };

/** The settings that a copy takes from its source. It is no easier to reach than that. */
function inheritedSettingsOf(set: ReplicaSet, request: CreationRequest): Partial<ReplicaSet> {
  const { parameters, instanceType, vpcId, storageGb, requiresTls, isPublished } = set;
  const groupIds = request.vpc_id ? undefined : set.groupIds;
  return { parameters, instanceType, vpcId, storageGb, requiresTls, isPublished, groupIds };
}

const invalidTime = (fault: string) => invalidField('restore_time', fault);

/** Creates a database or a cache from a snapshot, from a point in time, or as a clone. */
@Injectable()
export class RestoresService {
  constructor(
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly datastores: DatastoresStore,
    private readonly windows: RestoreWindows,
    private readonly creator: DatastoreCreator,
    private readonly datastoreSnapshots: DatastoreSnapshots,
    private readonly snapshots: SnapshotsService,
    private readonly takeovers: TakeoverRequests,
  ) {}

  async restore(
    kind: Kind,
    request: RestoreRequest & Omit<RestoreDatabaseDto, 'engine'>,
  ): Promise<Change<DatastoreWithSet>> {
    assertPermitted('snapshot:restore');
    await this.quotas.lock();
    const { snapshot_id: snapshotId, source_database_id: sourceRef, restore_time: time } = request;
    if (sourceRef && !snapshotId) {
      if (!time) throw invalidTime('is needed with source_database_id');
      const { set } = await this.datastores.lockActive(kind, sourceRef);
      return this.restoreToTime(set, new Date(time), request);
    }
    if (!snapshotId) {
      throw invalidField('snapshot_id', 'is required, or source_database_id with restore_time');
    }
    if (sourceRef) throw invalidField('source_database_id', 'cannot be given with snapshot_id');

    const { sourceId } = await this.snapshots.get(snapshotId);
    if (time) {
      const set = sourceId && (await this.datastores.sets.lookUp(sourceId, { lock: FOR_UPDATE }));
      if (set) return this.restoreToTime(set, new Date(time), request, snapshotId);
      throw invalidTime('cannot be used: archived WAL goes with its database');
    }
    return this.createFrom(kind, await this.snapshots.lockAvailable(snapshotId), request);
  }

  async clone(ref: string, request: CloneDatabaseDto): Promise<Change<DatastoreWithSet>> {
    assertPermitted('snapshot:restore');
    await this.quotas.lock();
    if (request.restore_time) {
      const { set } = await this.datastores.lockActive('database', ref);
      return this.restoreToTime(set, new Date(request.restore_time), request);
    }

    const source = await this.datastores.lockStarted('database', ref);
    const { row: snapshot } = await this.datastoreSnapshots.take(source, {
      description: `For the clone ${request.name}`,
      expiresAt: fromNow(DAY_MS),
    });
    const settings = inheritedSettingsOf(source.set, request);
    return this.createFrom('database', snapshot, request, { isClone: true }, settings);
  }

  private async restoreToTime(
    set: ReplicaSet,
    given: Date,
    request: RestoreRequest,
    baseId?: string,
  ) {
    const { time, base } = await this.windows.resolve(set, given, baseId);
    await this.ledger.request(BACKUPS, set);
    const snapshot = await this.snapshots.lockAvailable(base.id);
    const restoreSource = { restoreTime: time.toISOString() };
    return this.createFrom(
      'database',
      snapshot,
      request,
      restoreSource,
      inheritedSettingsOf(set, request),
    );
  }

  private async createFrom(
    kind: Kind,
    { id: snapshotId, source, sourceId, sizeGb, kmsKeyId }: Snapshot,
    request: RestoreRequest,
    restoreOptions: Omit<RestoreSource, 'snapshotId'> = {},
    settings: Partial<ReplicaSet> = {},
  ): Promise<Change<DatastoreWithSet>> {
    if (source?.kind !== kind) {
      const fault = `is the snapshot of a ${source?.kind ?? 'volume'}, not a ${kind}`;
      throw invalidField('snapshot_id', fault);
    }
    for (const field of ['engine', 'version', 'tier'] as const) {
      const given = request[field];
      const original = source[field];
      if (given === undefined || given === original || original.startsWith(`${given}.`)) continue;
      throw invalidField(field, `must be the snapshot's, which is ${original}`);
    }
    const { maxMemoryMb } = source;
    if (maxMemoryMb && (request.memory_mb ?? maxMemoryMb) < maxMemoryMb) {
      const fault = `must be at least its source's ${maxMemoryMb}, or keys would be evicted. Lower it later`;
      throw invalidField('memory_mb', fault);
    }

    const engine = source.engine as EngineName;
    const creation = await this.creator.create(
      kind,
      engine,
      { ...request, version: source.version },
      {
        storageGb: sizeGb,
        maxMemoryMb,
        kmsKeyId,
        ...settings,
        ...(ENGINES[engine].restoreKeepsDatabaseName && { databaseName: source.databaseName }),
        ...(request.take_over_address && (await this.takeovers.settingsOf(sourceId, request))),
        tier: source.tier as TierName,
        addedDatabases: null,
        restoreSource: { snapshotId, ...restoreOptions },
      },
    );
    return this.windows.untilOpen(creation);
  }
}
