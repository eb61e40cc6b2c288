import { Inject, Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { Installation, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { done, Reconciler, Schedules } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { Blobs } from '#resources/blobs';
import { History } from '#resources/history';
import { ImageBlobsStore } from '../image-blobs.store.js';
import { ImageStore } from '../image-store.js';
import { IMAGE_RETENTION } from '../stored-image.entity.js';
import { StoredImagesStore } from '../stored-images.store.js';
import { HostCopies } from './host-copies.js';

const BATCH_ROWS = 200;

/** Expires images, and then removes the blobs and the hosts' copies that no image needs. */
@Injectable()
export class ImageRetentionReconciler extends Reconciler implements OnApplicationBootstrap {
  readonly kind = IMAGE_RETENTION;

  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly installation: Installation,
    private readonly schedules: Schedules,
    private readonly history: History,
    private readonly copies: HostCopies,
    private readonly images: ImageStore,
    private readonly store: StoredImagesStore,
    private readonly imageBlobs: ImageBlobsStore,
    private readonly blobs: Blobs,
  ) {
    super();
  }

  onApplicationBootstrap(): Promise<void> {
    return this.schedules.set(IMAGE_RETENTION, { id: this.installation.id }, '20 * * * *');
  }

  async reconcile(run: Run): Promise<Outcome> {
    const counts = [await this.expireImages(run), await run.write(() => this.releaseBlobs())];
    await this.copies.removeDropped(run);
    return done(counts.includes(BATCH_ROWS) ? 0 : undefined);
  }

  /** An image that is in use is marked as used, and so is not looked at again for a whole period. */
  private async expireImages(run: Run): Promise<number> {
    const expired = await this.store.expired(
      this.settings.CLOUDYARD_IMAGE_RETENTION_DAYS,
      BATCH_ROWS,
    );
    for (const tenantId of new Set(expired.map((image) => image.tenantId))) {
      const own = expired.filter((image) => image.tenantId === tenantId);
      await run.write(async () => {
        const inUse = await this.images.inUseAmong(tenantId, own);
        await this.store.markUsed(inUse);
        for (const image of own.filter((it) => !inUse.includes(it))) {
          if (!(await this.store.deleteIfUnused(image))) continue;
          await this.history.event('image.expired', image, {
            name: image.name,
            digest: image.digest,
          });
        }
      });
    }
    return expired.length;
  }

  private async releaseBlobs(): Promise<number> {
    const unused = await this.imageBlobs.deleteUnused(BATCH_ROWS);
    await this.blobs.release(unused);
    return unused.length;
  }
}
