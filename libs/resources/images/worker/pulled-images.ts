import { Injectable } from '@nestjs/common';
import { LessThan } from 'typeorm';
import { HostImages, repositoryOf, tagOf } from '#drivers';
import { currentHostId, Database, databaseNow, MINUTE_MS } from '#platform';
import type { Run } from '#reconcile';
import { PulledImage } from '../pulled-image.entity.js';

const keyOf = (image: string) => ({
  hostId: currentHostId(),
  name: repositoryOf(image) + (/@.*/.exec(image)?.[0] ?? `:${tagOf(image)}`),
});

/** The record of which images on the current host came from our own pulls. */
@Injectable()
export class PulledImages {
  constructor(
    private readonly db: Database,
    private readonly store: HostImages,
  ) {}

  private get rows() {
    return this.db.unscoped(PulledImage);
  }

  /**
   * Runs `pull`, and records its image unless the host had that before, under this name or another.
   * A crash in between leaves the image unrecorded, and so it is kept.
   */
  async recording<T>(run: Run, image: string, pull: () => Promise<T>): Promise<T> {
    if (await this.store.inspect(image)) return pull();
    const earlierIds = await this.store.ids();
    const result = await pull();
    const imageId = (await this.store.inspect(image))?.id;
    if (!imageId) return result;
    const key = keyOf(image);
    if (earlierIds.has(imageId) && !(await this.rows.existsBy({ hostId: key.hostId, imageId }))) {
      return result;
    }
    const row = { ...key, imageId, usedAt: databaseNow(), unservedAt: null };
    await run.write(() => this.rows.upsert(row, Object.keys(key)));
    return result;
  }

  /** Many launches of one image write its row only once a minute. */
  async markUsed(image: string): Promise<void> {
    const usedAt = databaseNow();
    const stale = LessThan(new Date(usedAt.getTime() - MINUTE_MS));
    await this.rows.update({ ...keyOf(image), usedAt: stale }, { usedAt });
  }
}
