import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  ApiError,
  beingDeleted,
  changedFields,
  currentActor,
  Database,
  invalidField,
  quote,
} from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger, withReason } from '#reconcile';
import type { Change, Work } from '#reconcile';
import { History } from '#resources/history';
import { Placements } from '#resources/hosts';
import type { HostSelector } from '#resources/hosts';
import { Quotas } from '#resources/identity';
import { DeletionGuard, deletionOf, Dependencies, nextGenerationOf } from '#resources/model';
import { StoragePools } from './storage-pools.js';
import { VolumeKeys } from './volume-keys.js';
import { VOLUME, Volume, VOLUME_BACKUPS } from './volume.entity.js';
import type { VolumeBackupsDto } from './volume.dto.js';
import { backupFieldsOf, backupSettingsOf } from './backup-settings.js';

const MAX_VOLUMES = 200;

interface NewVolume extends Pick<Volume, 'name' | 'sizeGb' | 'kmsKeyId'> {
  selector?: HostSelector;
  backups?: VolumeBackupsDto;
}

@Injectable()
export class VolumesService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly placements: Placements,
    private readonly pools: StoragePools,
    private readonly keys: VolumeKeys,
    private readonly dependencies: Dependencies,
    private readonly guard: DeletionGuard,
    private readonly history: History,
  ) {}

  private get volumes() {
    return this.db.owned(Volume, 'volume');
  }

  /** @param filling gives the work that fills the volume. The volume cannot be used until that is done. */
  async create(request: NewVolume, filling?: (volume: Volume) => Promise<Work>) {
    const { name, sizeGb, kmsKeyId, selector, backups = {} } = request;
    const backupFields = backupFieldsOf(backups);
    const planned = { id: randomUUID(), tenantId: currentActor().tenantId, sizeGb, kmsKeyId };
    // The key is created before the locks, so that a slow key provider holds up no other request.
    await this.keys.create(planned);
    await this.quotas.assertAvailable({ storageGb: sizeGb });
    await this.volumes.assertBelowLimit(MAX_VOLUMES);
    const unfit = await this.pools.unfitFor(planned);
    const hostId = await this.placements.reserveOrRefuse(
      { ...planned, kind: 'volume' },
      { selector, unfit },
    );
    await this.keys.assertUsable({ hostId, kmsKeyId });
    await this.pools.assertFreeSpace(hostId, sizeGb);
    const awaitsData = filling !== undefined;
    const volume = await this.volumes.insert({
      ...planned,
      ...backupFields,
      name,
      hostId,
      awaitsData,
      hasBeenUsed: awaitsData,
    });
    await this.history.record('volume.create', volume, { name, size_gb: sizeGb });
    if (volume.backupSchedule) await this.requestBackups(volume);
    return this.ledger.change(VOLUME, Volume, volume, filling ? [await filling(volume)] : []);
  }

  list(query: PageQuery): Promise<Page<Volume>> {
    return this.volumes.page(query);
  }

  get(ref: string): Promise<Volume> {
    return this.volumes.get(ref);
  }

  /** Locks a volume that can be attached or changed, so that it cannot be deleted until the commit. */
  async lockUsable(ref: string): Promise<Volume> {
    const volume = await this.volumes.lock(ref);
    if (volume.deletedAt) throw beingDeleted('volume', volume.name);
    if (volume.isManaged) throw conflict(volume, managedBy(volume));
    if (volume.hasFailed) throw conflict(volume, withReason('has failed.', volume.statusReason));
    return volume;
  }

  async resize(ref: string, sizeGb: number): Promise<Change<Volume>> {
    await this.quotas.lock();
    const volume = await this.lockUsable(ref);
    const moreGb = sizeGb - volume.sizeGb;
    if (moreGb < 0) {
      const fault = `must be at least ${volume.sizeGb}, not ${sizeGb}: a volume cannot shrink`;
      throw invalidField('size_gb', fault);
    }
    await this.quotas.assertAvailable({ storageGb: moreGb });
    if (moreGb > 0) await this.pools.assertFreeSpace(volume.hostId, moreGb);
    const changes = changedFields({ size_gb: volume.sizeGb }, { size_gb: sizeGb });
    const details = { name: volume.name, size_gb: sizeGb, changes };
    await this.volumes.update(volume, { sizeGb, ...nextGenerationOf(volume) });
    await this.history.record('volume.resize', volume, details);
    return this.ledger.change(VOLUME, Volume, volume);
  }

  async setBackups(ref: string, request: VolumeBackupsDto): Promise<Volume> {
    const volume = await this.lockUsable(ref);
    const before = backupSettingsOf(volume);
    await this.volumes.update(volume, backupFieldsOf(request, volume));
    const changes = changedFields(before, backupSettingsOf(volume));
    await this.history.record('volume.update', volume, { name: volume.name, changes });
    await this.requestBackups(volume);
    return volume;
  }

  async delete(ref: string): Promise<Change<Volume>> {
    const volume = await this.volumes.lock(ref);
    const use = await this.useOf(volume);
    if (use)
      throw new ApiError('INVALID_INPUT', `The volume ${quote(volume.name)} is in use: ${use}`);
    await this.guard.assertUnused('volume', volume);
    await this.volumes.update(volume, deletionOf(volume));
    await this.history.record('volume.delete', volume, { name: volume.name });
    return this.ledger.change(VOLUME, Volume, volume);
  }

  /** The work names no host, so that it goes on while the volume's host is away. */
  private requestBackups({ id, tenantId }: Volume): Promise<void> {
    return this.ledger.request(VOLUME_BACKUPS, { id, tenantId });
  }

  private async useOf(volume: Volume): Promise<string | undefined> {
    const { id, holderId, isManaged } = volume;
    if (isManaged) return `it ${managedBy(volume)}`;
    if (holderId) return `the instance ${holderId} has it. Detach it first.`;
    const dependents = await this.dependencies.dependentsOf(id);
    const snapshot = dependents.find(({ type, isDeleted }) => type === 'snapshot' && !isDeleted);
    return snapshot && `the snapshot ${snapshot.id} is being taken. Wait for that to end.`;
  }
}

const managedBy = ({ holderId }: Volume) =>
  `is the disk of the database or cache ${holderId}. Grow, snapshot or delete that.`;

const conflict = ({ name }: Volume, why: string) =>
  new ApiError('CONFLICT', `The volume ${quote(name)} ${why}`);
