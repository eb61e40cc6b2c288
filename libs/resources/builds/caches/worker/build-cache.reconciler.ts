import { Injectable } from '@nestjs/common';
import { IsNull, LessThan } from 'typeorm';
import { DockerVolumes, nameOf } from '#drivers';
import { Database, databaseNow, DAY_MS, onHost } from '#platform';
import { done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { BUILD_CACHE, BuildCache } from '../build-cache.entity.js';
import { volumeOfCache } from './build-caches.js';

const KEPT_MS = 7 * DAY_MS;

@Injectable()
export class BuildCacheReconciler extends Reconciler {
  readonly kind = BUILD_CACHE;

  constructor(
    private readonly db: Database,
    private readonly volumes: DockerVolumes,
  ) {
    super();
  }

  private get caches() {
    return this.db.unscoped(BuildCache);
  }

  async reconcile(run: Run): Promise<Outcome> {
    const usedAt = LessThan(new Date(databaseNow().getTime() - KEPT_MS));
    const expired = { id: run.id, buildId: IsNull(), usedAt };
    if (await this.caches.existsBy(expired)) {
      await run.write(() => this.caches.update(expired, { usedAt: null }));
    }
    const cache = await this.caches.findOneBy({ id: run.id });
    if (!cache) return gone();
    if (cache.usedAt) return done(DAY_MS);
    await onHost(cache.hostId, () => this.volumes.remove(nameOf(volumeOfCache(cache))));
    return gone(() => this.caches.delete(cache.id));
  }
}
