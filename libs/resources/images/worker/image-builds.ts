import { Injectable } from '@nestjs/common';
import { BuildQueue } from '#drivers';
import { currentContext, currentHostId, Outage, Pending } from '#platform';
import { IMAGE_BUILD } from '../image-pull.entity.js';
import { ImageWaiters } from './image-waiters.js';

/** Lets the current work wait for a system image without holding a slot. */
@Injectable()
export class ImageBuilds extends BuildQueue {
  constructor(private readonly waiters: ImageWaiters) {
    super();
  }

  async waitFor(image: string): Promise<never> {
    const { work } = currentContext();
    if (!work) throw new Outage(`The host does not have the image ${image} yet.`);
    const key = { hostId: currentHostId(), image, loginDigest: '' };
    const reason = await this.waiters.join(work, IMAGE_BUILD, key, { tenantId: null });
    throw new Pending(
      reason ?? `Building the image ${image}, which this host has not needed before.`,
    );
  }
}
