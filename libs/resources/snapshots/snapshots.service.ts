import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { ApiError, currentActor, Database, invalidField } from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger, withReason } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { deletionOf, Dependencies, inUse } from '#resources/model';
import { VolumesService } from '#resources/volumes';
import type { Volume } from '#resources/volumes';
import { RESTORE, Restore } from './restore.entity.js';
import { SnapshotCatalog } from './snapshot-catalog.js';
import type { CreateSnapshotDto, RestoreSnapshotDto } from './snapshot.dto.js';
import { SNAPSHOT, Snapshot, statusOf } from './snapshot.entity.js';

const MAX_SNAPSHOTS = 200;

@Injectable()
export class SnapshotsService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly volumes: VolumesService,
    private readonly catalog: SnapshotCatalog,
    private readonly dependencies: Dependencies,
    private readonly history: History,
  ) {}

  private get snapshots() {
    return this.db.owned(Snapshot, 'snapshot');
  }

  private get restores() {
    return this.db.owned(Restore, 'restore');
  }

  async create({ volume_id, description }: CreateSnapshotDto): Promise<Change<Snapshot>> {
    await this.quotas.lock();
    const volume = await this.volumes.lockUsable(volume_id);
    const { id: volumeId, name: volumeName, sizeGb, kmsKeyId } = volume;
    await this.assertBelowLimit();
    const fields = { volumeId, volumeName, sizeGb, description, kmsKeyId };
    const change = await this.catalog.create(currentActor(), fields);
    await this.dependencies.add(change.row.id, 'source', volumeId);
    await this.history.record('snapshot.create', change.row, { volume_id: volumeId });
    return change;
  }

  /** Snapshots that expire do not count. Call this under the tenant's lock. */
  assertBelowLimit(): Promise<void> {
    return this.snapshots.assertBelowLimit(MAX_SNAPSHOTS, { expiresAt: IsNull() });
  }

  list(query: PageQuery, sourceId?: string): Promise<Page<Snapshot>> {
    return this.snapshots.page(query, { where: sourceId ? { sourceId } : {} });
  }

  get(id: string): Promise<Snapshot> {
    return this.snapshots.get(id);
  }

  /** Locks a snapshot that can be restored, so that it cannot be deleted until the commit. */
  async lockAvailable(id: string): Promise<Snapshot> {
    const snapshot = await this.snapshots.lock(id);
    const { id: snapshotId, statusReason } = snapshot;
    const status = statusOf(snapshot);
    if (status !== 'AVAILABLE') {
      const message = `The snapshot ${snapshotId} is ${status}, so it cannot be restored.`;
      throw new ApiError('INVALID_INPUT', withReason(message, statusReason));
    }
    return snapshot;
  }

  async restore(id: string, request: RestoreSnapshotDto): Promise<Change<Volume>> {
    await this.quotas.lock();
    const snapshot = await this.lockAvailable(id);
    const { id: snapshotId, source } = snapshot;
    if (source) {
      const message = `The snapshot is of a ${source.kind}. Restore it with POST /${source.kind}s/restore.`;
      throw new ApiError('INVALID_INPUT', message);
    }
    const { new_volume_name: name, size_gb: sizeGb = snapshot.sizeGb } = request;
    if (sizeGb < snapshot.sizeGb) {
      throw invalidField('size_gb', `must be at least the snapshot's ${snapshot.sizeGb}`);
    }
    const kmsKeyId = request.kms_key_id ?? snapshot.kmsKeyId;
    const fields = { name, sizeGb, kmsKeyId, selector: request.placement };
    return this.volumes.create(fields, async ({ id: volumeId }) => {
      await this.history.record('snapshot.restore', snapshot, { volume_id: volumeId });
      await this.dependencies.add(volumeId, 'restore', snapshotId);
      return { kind: RESTORE, resource: await this.restores.insert({ snapshotId, volumeId }) };
    });
  }

  async verify(id: string): Promise<Change<Snapshot>> {
    const snapshot = await this.lockAvailable(id);
    await this.history.record('snapshot.verify', snapshot);
    return this.catalog.requestVerification(snapshot);
  }

  async delete(id: string): Promise<Change<Snapshot>> {
    const snapshot = await this.snapshots.lock(id);
    const dependents = await this.dependencies.dependentsOf(snapshot.id);
    const [target] = dependents;
    if (target) {
      const advice = `Wait for that, or delete that ${target.type}.`;
      const message = `The snapshot is being restored into the ${target.type} ${target.id}. ${advice}`;
      throw inUse(message, dependents);
    }
    await this.snapshots.update(snapshot, deletionOf(snapshot));
    await this.history.record('snapshot.delete', snapshot, { volume_id: snapshot.volumeId });
    return this.ledger.change(SNAPSHOT, Snapshot, snapshot);
  }
}
