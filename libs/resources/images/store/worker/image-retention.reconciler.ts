import { Inject, Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { HostImages } from '#drivers';
import { Database, Installation, onHost, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { done, Reconciler, Schedules } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { Blobs } from '#resources/blobs';
import { History } from '#resources/history';
import { KnownHosts } from '#resources/hosts';
import { ImageBlobsStore } from '../image-blobs.store.js';
import { ImageStore } from '../image-store.js';
import { IMAGE_RETENTION, LoadedImage } from '../stored-image.entity.js';
import { StoredImagesStore } from '../stored-images.store.js';

const BATCH_ROWS = 200;

/** Expires images, and then removes the blobs and the hosts' copies that no image needs. */
@Injectable()
export class ImageRetentionReconciler extends Reconciler implements OnApplicationBootstrap {
  readonly kind = IMAGE_RETENTION;

  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly db: Database,
    private readonly installation: Installation,
    private readonly schedules: Schedules,
    private readonly history: History,
    private readonly hosts: KnownHosts,
    private readonly hostImages: HostImages,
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
    await this.removeFromHosts(run);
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

  /** A copy that a container still has, or that is on a silent host, is left for a later run. */
  private async removeFromHosts(run: Run): Promise<void> {
    const rows = this.db.unscoped(LoadedImage);
    for (const { hostId, name } of await rows.findBy({ imageId: IsNull() })) {
      if (!this.hosts.isAvailable(hostId)) continue;
      const isGone = await onHost(
        hostId,
        async () => !(await this.hostImages.inspect(name)) || this.hostImages.remove(name),
      );
      if (isGone) await run.write(() => rows.delete({ hostId, name, imageId: IsNull() }));
    }
  }
}
