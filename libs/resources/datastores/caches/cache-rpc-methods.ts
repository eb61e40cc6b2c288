import type { RpcMethod } from '#reconcile';
import { CacheStatsDto } from './cache.dto.js';

export const CACHE_STATS: RpcMethod<{ setId: string }, CacheStatsDto> = {
  name: 'cache.stats',
  perTenant: 20,
};
export const FLUSH_CACHE: RpcMethod<{ setId: string }, undefined> = {
  name: 'cache.flush',
  perTenant: 20,
};
