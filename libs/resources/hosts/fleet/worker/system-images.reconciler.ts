import { Injectable } from '@nestjs/common';
import { Images, TOOLBOX_IMAGE } from '#drivers';
import { Database, MINUTE_MS, onHost } from '#platform';
import { done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { Host, SYSTEM_IMAGES, isAnswering, isMember } from '../host.entity.js';
import { HostsService } from '../hosts.service.js';

const RECHECK_MS = MINUTE_MS;

/**
 * Copies system images between hosts, so that each is built only once. The oldest host collects the
 * images that were built on any other, and the others copy from the oldest.
 */
@Injectable()
export class SystemImagesReconciler extends Reconciler {
  readonly kind = SYSTEM_IMAGES;

  constructor(
    private readonly db: Database,
    private readonly hosts: HostsService,
    private readonly images: Images,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const hosts = await this.hosts.all();
    const host = hosts.find(({ id }) => id === run.id);
    if (!host) return gone();
    const ready = hosts.filter(
      (it) => isMember(it, hosts) && isAnswering(it) && it.status === 'ready',
    );
    const sources = ready[0] === host ? ready.slice(1) : ready.slice(0, 1);
    for (const source of sources) await onHost(host.id, () => this.copyFrom(source.id));
    if (!host.hasImages) {
      await run.write(() => this.db.unscoped(Host).update(host.id, { hasImages: true }));
    }
    return done(RECHECK_MS);
  }

  private async copyFrom(sourceId: string): Promise<void> {
    const listImages = async () =>
      [await this.images.architecture(), await this.images.systemImages()] as const;
    const [architecture, own] = await listImages();
    const [theirArchitecture, theirs] = await onHost(sourceId, listImages);
    if (architecture !== theirArchitecture) return;
    const lacking = [...theirs].filter(([image, builtAt]) => builtAt > (own.get(image) ?? 0));
    // The toolbox comes first, since the survey needs it and can then run while the rest are
    // copied.
    const rank = (image: string) => Number(!image.startsWith(TOOLBOX_IMAGE));
    for (const [image] of lacking.sort(([one], [other]) => rank(one) - rank(other))) {
      await this.images.copyFrom(sourceId, image);
    }
  }
}
