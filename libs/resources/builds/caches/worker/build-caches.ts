import { Injectable } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import { DockerVolumes } from '#drivers';
import type { Owner } from '#drivers';
import { Database, databaseNow, FOR_UPDATE } from '#platform';
import { Ledger } from '#reconcile';
import type { Build } from '../../build.entity.js';
import { BUILD_CACHE, BuildCache } from '../build-cache.entity.js';

/** A tenant's further caches that no build is using are removed, least recently used first. */
const MAX_IDLE_CACHES = 10;

export const volumeOfCache = ({ id }: BuildCache): Owner => ({ kind: BUILD_CACHE.name, id });

/** Gives each build a cache. Each change to a row needs a transaction. */
@Injectable()
export class BuildCaches {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly volumes: DockerVolumes,
  ) {}

  private get caches() {
    return this.db.unscoped(BuildCache);
  }

  /** Locks the tenant's idle caches, and resolves to those that the build may use, best first. */
  async lockSuitable({ tenantId, cacheScope, name }: Build): Promise<BuildCache[]> {
    const idle = await this.caches.find({
      where: { tenantId, buildId: IsNull(), usedAt: Not(IsNull()) },
      order: { usedAt: 'DESC' },
      lock: FOR_UPDATE,
    });
    for (const { id, hostId } of idle.slice(MAX_IDLE_CACHES)) {
      await this.caches.update(id, { usedAt: null });
      await this.ledger.request(BUILD_CACHE, { id, tenantId, hostId });
    }
    const rank = ({ imageName }: BuildCache) => Number(imageName !== name);
    return idle
      .slice(0, MAX_IDLE_CACHES)
      .filter(({ scope }) => scope === cacheScope)
      .sort((one, other) => rank(one) - rank(other));
  }

  async claim(build: Build, hostId: string, suitable: BuildCache[]): Promise<void> {
    const { id: buildId, tenantId, cacheScope: scope, name: imageName } = build;
    const claimed = { buildId, imageName, usedAt: databaseNow() };
    const existing = suitable.find((cache) => cache.hostId === hostId);
    if (existing) await this.caches.update(existing.id, claimed);
    else {
      const { id } = await this.caches.save({ ...claimed, tenantId, scope, hostId });
      await this.ledger.request(BUILD_CACHE, { id, tenantId, hostId });
    }
  }

  async ensureVolumeOf({ id: buildId }: Build): Promise<Owner> {
    const volume = volumeOfCache(await this.caches.findOneByOrFail({ buildId }));
    await this.volumes.ensure(volume);
    return volume;
  }

  async release({ id: buildId }: Build): Promise<void> {
    await this.caches.update({ buildId }, { buildId: null, usedAt: databaseNow() });
  }
}
