import { EXAMPLE_ID, Flag, Int, OneOf, Out, Ref, Refuses } from '#platform';
import type { RpcMethod } from '#reconcile';
import {
  DatastoreDto,
  CREATION_FIELDS,
  presentDatastore,
  SettingsDto,
  UNCHANGING,
  UNENCRYPTING,
} from '../datastore.dto.js';
import type { CreationFields } from '../datastore.dto.js';
import type { DatastoreWithSet } from '../datastore.entity.js';
import type { TierName } from '../replica-set.entity.js';

const optional = { optional: true };
const EVICTION_POLICIES = [
  ...['allkeys-lru', 'allkeys-lfu', 'allkeys-random', 'noeviction'],
  ...['volatile-lru', 'volatile-lfu', 'volatile-random', 'volatile-ttl'],
];

@Refuses(UNCHANGING)
export class UpdateCacheDto extends SettingsDto {
  @Int('What its keys may take. 128 at first.', 128, {
    min: 8,
    max: 65_536,
    optional: true,
    zeroIsUnset: true,
  })
  memory_mb?: number;
  @OneOf('What goes when that is reached. `allkeys-lru` at first.', EVICTION_POLICIES, optional)
  eviction_policy?: string;
  @Flag('Keeps its keys on disk. Without this, a stop or a restart empties it.', optional)
  persistence?: boolean;
}

@Refuses(UNENCRYPTING)
export class CreateCacheDto extends UpdateCacheDto implements CreationFields {
  @CREATION_FIELDS.name('sessions') name!: string;
  @OneOf('There is one.', ['redis'], optional) engine?: string;
  @CREATION_FIELDS.tier() tier?: TierName;
  @CREATION_FIELDS.version('7.0') version?: string;
  @CREATION_FIELDS.vpc() vpc_id?: string;
  @CREATION_FIELDS.kmsKey() kms_key_id?: string;
  @CREATION_FIELDS.ttl() ttl_seconds?: number;
}

@Refuses(UNENCRYPTING)
export class RestoreCacheDto extends CreateCacheDto {
  @Ref('The snapshot to restore.', EXAMPLE_ID) snapshot_id!: string;
}

export class CacheDto extends DatastoreDto {
  @Out('What its keys may take.', 128) memory_mb!: number;
  @Out('What goes when that is reached.', 'allkeys-lru', optional) eviction_policy?: string;
  @Out('Whether its keys are kept on disk.', false) persistence!: boolean;
}

export const presentCache = (found: DatastoreWithSet): CacheDto => ({
  ...presentDatastore(found),
  memory_mb: found.set.maxMemoryMb ?? 0,
  eviction_policy: found.set.evictionPolicy ?? undefined,
  persistence: found.set.isPersistent,
});

export class CacheStatsDto {
  @Out('What it takes now.', 1_048_576) used_memory_bytes!: number;
  @Out('What it may take.', 134_217_728) max_memory_bytes!: number;
  @Out('Your connections.', 3) connected_clients!: number;
  @Out('In all of its databases.', 1200) total_keys!: number;
}

export const MEASURE_CACHE: RpcMethod<{ setId: string }, CacheStatsDto> = {
  name: 'cache.stats',
  perTenant: 20,
};
export const FLUSH_CACHE: RpcMethod<{ setId: string }, undefined> = {
  name: 'cache.flush',
  perTenant: 20,
};
