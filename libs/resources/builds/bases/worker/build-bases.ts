import { Injectable } from '@nestjs/common';
import { DockerVolumes, HostImages } from '#drivers';
import type { Owner } from '#drivers';
import { currentHostId, Database, databaseNow, HOUR_MS, Pending } from '#platform';
import { Ledger } from '#reconcile';
import type { Run } from '#reconcile';
import { BUILD_BASE, BuildBase } from '../build-base.entity.js';
import { BuildBasesStore } from './build-bases.store.js';

export const volumeOfBase = ({ id }: Pick<BuildBase, 'id'>): Owner => ({
  kind: BUILD_BASE.name,
  id,
});

/** The unpacked images of the current host. */
@Injectable()
export class BuildBases {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly store: BuildBasesStore,
    private readonly hostImages: HostImages,
    private readonly volumes: DockerVolumes,
  ) {}

  /** Resolves to the base of an image that the host has, and has it unpacked if it is not. */
  async request(run: Run, image: string): Promise<BuildBase> {
    const hostId = currentHostId();
    const imageId = (await this.hostImages.inspect(image))?.id;
    if (!imageId) throw new Pending(`The host no longer has the image ${image}.`);
    const base = await this.store.find(hostId, imageId);
    if (base?.isUnpacked && !(await this.volumes.inspect(volumeOfBase(base)))) {
      // Cached layers refer to the files of the volume that was removed, so a new base replaces it.
      await run.write(() => this.retire(base));
    } else if (base?.usedAt && databaseNow().getTime() - base.usedAt.getTime() < HOUR_MS) {
      return base;
    }
    return run.write(async () => {
      const { id, isNew } = await this.store.upsert(hostId, imageId);
      if (isNew) await this.ledger.request(BUILD_BASE, { id, hostId, tenantId: run.tenantId });
      return this.db.unscoped(BuildBase).findOneByOrFail({ id });
    });
  }

  private async retire({ id, hostId }: BuildBase): Promise<void> {
    await this.db.unscoped(BuildBase).update(id, { usedAt: null });
    await this.ledger.request(BUILD_BASE, { id, hostId });
  }
}
