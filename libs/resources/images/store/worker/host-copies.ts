import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { HostImages } from '#drivers';
import { Database, onHost } from '#platform';
import type { Run } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { LoadedImage } from '../stored-image.entity.js';

/** Removes from the hosts the images that the store has dropped. */
@Injectable()
export class HostCopies {
  constructor(
    private readonly db: Database,
    private readonly hosts: KnownHosts,
    private readonly hostImages: HostImages,
  ) {}

  /** A copy that a container still has, or that is on a silent host, is left for a later run. */
  async removeDropped(run: Run): Promise<void> {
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
