import { Injectable } from '@nestjs/common';
import { beingDeleted, Deferred, SECOND_MS } from '#platform';
import { RpcClient } from '#reconcile';
import { History } from '#resources/history';
import { notRunning } from '../datastore-errors.js';
import type { DatastoreWithSet } from '../datastore.entity.js';
import { DatastoresStore } from '../datastores.store.js';
import { CACHE_STATS, FLUSH_CACHE } from './cache-rpc-methods.js';
import { CacheStatsDto } from './cache.dto.js';

const RPC_TIMEOUT_MS = 30 * SECOND_MS;

/** The requests that only a cache has. A worker carries each out on the cache's server. */
@Injectable()
export class CachesService {
  constructor(
    private readonly rpc: RpcClient,
    private readonly datastores: DatastoresStore,
    private readonly history: History,
  ) {}

  async stats(ref: string): Promise<CacheStatsDto> {
    const { set } = await this.getRunning(ref);
    return this.rpc.call(CACHE_STATS, { setId: set.id }, RPC_TIMEOUT_MS);
  }

  async flush(ref: string): Promise<Deferred<{ message: string }>> {
    const { datastore, set } = await this.getRunning(ref);
    await this.history.record('cache.flush', datastore, { name: datastore.name });
    return new Deferred(async () => {
      await this.rpc.call(FLUSH_CACHE, { setId: set.id }, RPC_TIMEOUT_MS);
      return { message: 'The cache is empty.' };
    });
  }

  private async getRunning(ref: string): Promise<DatastoreWithSet> {
    const cache = await this.datastores.get('cache', ref);
    if (cache.datastore.deletedAt) throw beingDeleted('cache', cache.datastore.name);
    if (cache.datastore.status !== 'RUNNING') throw notRunning(cache);
    return cache;
  }
}
