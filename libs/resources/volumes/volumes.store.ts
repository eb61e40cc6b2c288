import { Injectable } from '@nestjs/common';
import { CONTROL_DATABASE_RESTORED, Database, FOR_NO_KEY_UPDATE, Handles } from '#platform';
import { QUOTA_USAGE } from '#resources/identity';
import type { Amounts } from '#resources/identity';
import { IS_WANTED, Volume } from './volume.entity.js';

const DETACHED = { holderId: null, mountPath: null, attachment: null };

/** Reads and writes volumes of any tenant, by the id of a volume or of its holder. */
@Injectable()
export class VolumesStore {
  constructor(private readonly db: Database) {}

  private get volumes() {
    return this.db.unscoped(Volume);
  }

  @Handles(QUOTA_USAGE)
  async usedBy(tenantId: string): Promise<Partial<Amounts>> {
    return { storageGb: (await this.volumes.sum('sizeGb', { tenantId, wanted: 'present' })) ?? 0 };
  }

  /** After a restore, any volume may have been written to, or have returned to a host that it had left. */
  @Handles(CONTROL_DATABASE_RESTORED)
  async pinAllToTheirHosts(): Promise<void> {
    await this.db.query(`UPDATE volumes SET has_been_used = true, former_host_ids = '{}'`);
  }

  find(id: string): Promise<Volume | null> {
    return this.volumes.findOneBy({ id });
  }

  get(id: string): Promise<Volume> {
    return this.volumes.findOneByOrFail({ id });
  }

  heldBy(holderId: string): Promise<Volume[]> {
    return this.volumes.find({ where: { holderId }, order: { id: 'ASC' } });
  }

  lockUnusedOf(holderId: string): Promise<Volume[]> {
    return this.volumes.find({ where: { holderId, hasBeenUsed: false }, lock: FOR_NO_KEY_UPDATE });
  }

  /** A database or a cache has at most one volume. */
  findManagedBy(holderId: string): Promise<Volume | null> {
    return this.volumes.findOneBy({ holderId });
  }

  getManagedBy(holderId: string): Promise<Volume> {
    return this.volumes.findOneByOrFail({ holderId });
  }

  lockManagedBy(holderId: string): Promise<Volume> {
    return this.volumes.findOneOrFail({ where: { holderId }, lock: FOR_NO_KEY_UPDATE });
  }

  async update(id: string, fields: Partial<Volume>): Promise<void> {
    await this.volumes.update(id, fields);
  }

  /** False if the volume has been deleted or abandoned. */
  async updateIfWanted(id: string, fields: Partial<Volume>): Promise<boolean> {
    return Boolean((await this.volumes.update({ id, ...IS_WANTED }, fields)).affected);
  }

  async markAttached(id: string): Promise<void> {
    await this.volumes.update({ id, attachment: 'attaching' }, { attachment: 'attached' });
  }

  /** False if this holder no longer has the volume. */
  async markDetaching(id: string, holderId: string): Promise<boolean> {
    return Boolean(
      (await this.volumes.update({ id, holderId }, { attachment: 'detaching' })).affected,
    );
  }

  /** False if the volume was not being detached. */
  async markDetached(id: string): Promise<boolean> {
    return Boolean((await this.volumes.update({ id, attachment: 'detaching' }, DETACHED)).affected);
  }

  async detachAllFrom(holderId: string): Promise<void> {
    await this.volumes.update({ holderId }, DETACHED);
  }

  async removeFormerHost(id: string, hostId: string): Promise<void> {
    await this.db.query(
      'UPDATE volumes SET former_host_ids = array_remove(former_host_ids, $2) WHERE id = $1',
      [id, hostId],
    );
  }
}
