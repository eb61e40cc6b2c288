import { Injectable } from '@nestjs/common';
import { ApiError } from '#platform';
import { Serves } from '#reconcile';
import type { InputOf } from '#reconcile';
import type { ReplicaSetRows } from '../../worker/backend.js';
import { Backends } from '../../worker/backends.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { CACHE_STATS, FLUSH_CACHE } from '../cache-rpc-methods.js';
import { CacheStatsDto } from '../cache.dto.js';

/** Serves the api's calls for a cache, through the backend of the cache's tier. */
@Injectable()
export class CacheCommands {
  constructor(
    private readonly replicaSets: ReplicaSetStore,
    private readonly backends: Backends,
  ) {}

  @Serves(CACHE_STATS)
  async stats({ setId }: InputOf<typeof CACHE_STATS>): Promise<CacheStatsDto> {
    const rows = await this.rowsOf(setId);
    return this.backends.of(rows.set.tier).cacheStats(rows);
  }

  @Serves(FLUSH_CACHE)
  async flush({ setId }: InputOf<typeof FLUSH_CACHE>): Promise<undefined> {
    const rows = await this.rowsOf(setId);
    await this.backends.of(rows.set.tier).flushCache(rows);
  }

  private async rowsOf(setId: string): Promise<ReplicaSetRows> {
    const rows = await this.replicaSets.find(setId);
    if (!rows?.primary) throw new ApiError('CONFLICT', 'The cache has been deleted.');
    return rows;
  }
}
