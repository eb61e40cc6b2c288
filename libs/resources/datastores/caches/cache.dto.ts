import { EXAMPLE_ID, Flag, Int, OneOf, Out, Ref, Refuses } from '#platform';
import { DnsName } from '#resources/instances';
import {
  CREATION_FIELDS,
  IMMUTABLE_FIELDS,
  WRONG_ENCRYPTION_FIELDS,
} from '../creation-fields.dto.js';
import type { CreationFields } from '../creation-fields.dto.js';
import { DatastoreDto, presentDatastore } from '../datastore.dto.js';
import type { DatastoreWithSet } from '../datastore.entity.js';
import type { TierName } from '../replica-set.entity.js';
import { SettingsDto } from '../settings/settings.dto.js';

const optional = { optional: true };
const EVICTION_POLICIES = [
  'allkeys-lru',
  'allkeys-lfu',
  'allkeys-random',
  'noeviction',
  'volatile-lru',
  'volatile-lfu',
  'volatile-random',
  'volatile-ttl',
];

@Refuses(IMMUTABLE_FIELDS)
export class UpdateCacheDto extends SettingsDto {
  @Int('The memory that its keys may use. The default is 128.', 128, {
    min: 8,
    max: 65_536,
    optional: true,
    zeroIsUnset: true,
  })
  memory_mb?: number;
  @OneOf(
    'Which keys are evicted when `memory_mb` is reached. The default is `allkeys-lru`.',
    EVICTION_POLICIES,
    optional,
  )
  eviction_policy?: string;
  @Flag('Keeps its keys on disk. Without this, a stop or a restart empties it.', optional)
  persistence?: boolean;
}

@Refuses(WRONG_ENCRYPTION_FIELDS)
export class CreateCacheDto extends UpdateCacheDto implements CreationFields {
  @CREATION_FIELDS.name('sessions') name!: string;
  @OneOf('Always `redis`.', ['redis'], optional) engine?: string;
  @CREATION_FIELDS.tier() tier?: TierName;
  @CREATION_FIELDS.version('7.0') version?: string;
  @CREATION_FIELDS.vpc() vpc_id?: string;
  @DnsName() dns_name?: string;
  @CREATION_FIELDS.kmsKey() kms_key_id?: string;
  @CREATION_FIELDS.ttl() ttl_seconds?: number;
}

@Refuses(WRONG_ENCRYPTION_FIELDS)
export class RestoreCacheDto extends CreateCacheDto {
  @Ref('The snapshot to restore.', EXAMPLE_ID) snapshot_id!: string;
}

export class CacheDto extends DatastoreDto {
  @Out('The memory that its keys may use.', 128) memory_mb!: number;
  @Out('Which keys are evicted when `memory_mb` is reached.', 'allkeys-lru', optional)
  eviction_policy?: string;
  @Out('Whether its keys are kept on disk.', false) persistence!: boolean;
}

export const presentCache = (resource: DatastoreWithSet): CacheDto => ({
  ...presentDatastore(resource),
  memory_mb: resource.set.maxMemoryMb ?? 0,
  eviction_policy: resource.set.evictionPolicy ?? undefined,
  persistence: resource.set.isPersistent,
});

export class CacheStatsDto {
  @Out('The memory that the cache uses now.', 1_048_576) used_memory_bytes!: number;
  @Out('The memory that the cache may use.', 134_217_728) max_memory_bytes!: number;
  @Out('How many of your connections are open.', 3) connected_clients!: number;
  @Out('The number of keys in all of its Redis databases.', 1200) total_keys!: number;
}
