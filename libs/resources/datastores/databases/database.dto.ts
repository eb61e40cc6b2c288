import {
  EXAMPLE_ID,
  Field,
  Flag,
  Int,
  OneOf,
  Out,
  quote,
  Ref,
  Refuses,
  trimmed,
  SECOND_MS,
} from '#platform';
import { INSTANCE_TYPES } from '#resources/instances';
import { poolerOf } from '../connection-strings.js';
import {
  DatastoreDto,
  CREATION_FIELDS,
  presentDatastore,
  SettingsDto,
  UNCHANGING,
  UNENCRYPTING,
} from '../datastore.dto.js';
import type { CreationFields } from '../datastore.dto.js';
import { isPrimary } from '../datastore.entity.js';
import type { DatastoreWithSet } from '../datastore.entity.js';
import type { TierName } from '../replica-set.entity.js';

const optional = { optional: true };
const ENGINES = ['postgres', 'mysql'] as const;
const TYPE_IDS = INSTANCE_TYPES.map(({ id }) => id);
const GB = { min: 1, max: 16_000, optional: true, zeroIsUnset: true };
const RFC_3339 = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d:\d\d(\.\d{1,9})?(Z|[+-]\d\d:\d\d)$/;

/** Also as `psql` prints one: with a space, and an offset of hours alone. */
function tidyTime(given: unknown): unknown {
  const text = trimmed(given);
  if (typeof text !== 'string') return text;
  return text
    .toUpperCase()
    .replace(' ', 'T')
    .replace(/(?<=:\d\d(\.\d+)?[+-]\d\d)$/, ':00');
}

function timeFault(value: unknown): string | undefined {
  const text = typeof value === 'string' ? value : '';
  const [, day = ''] = RFC_3339.exec(text) ?? [];
  const isReal = !isNaN(Date.parse(text)) && day && new Date(day).toISOString().startsWith(day);
  const given = text ? `, not ${quote(text)}` : '';
  return isReal ? undefined : `must be a time with its zone, such as 2026-01-15T09:30:00Z${given}`;
}

const RestoreTime = () =>
  Field(
    'PostgreSQL: it gets every commit up to this time, and none after.',
    '2026-01-15T09:30:00Z',
    {
      optional: true,
      schema: { type: 'string', format: 'date-time' },
      tidy: tidyTime,
      fault: timeFault,
    },
  );

@Refuses(UNCHANGING)
export class UpdateDatabaseDto extends SettingsDto {
  @Int('In GB. 10 at first. It can grow, and never shrink.', 10, GB) allocated_storage?: number;
  @Int('Another name for `allocated_storage`.', 10, GB) allocated_storage_gb?: number;
  @Flag('PostgreSQL: connections go through PgBouncer, in transaction mode.', optional)
  pooling_enabled?: boolean;
  @Flag(
    'Once it has a replica, a commit is acknowledged only when a replica has it too. While none ' +
      'is streaming, commits wait. Turning this off, or deleting the last replica, lets them go.',
    optional,
  )
  synchronous?: boolean;
}

class NewDatabaseDto extends UpdateDatabaseDto implements CreationFields {
  @CREATION_FIELDS.name('orders') name!: string;
  @CREATION_FIELDS.tier() tier?: TierName;
  @CREATION_FIELDS.version('15') version?: string;
  @CREATION_FIELDS.vpc() vpc_id?: string;
  @CREATION_FIELDS.kmsKey() kms_key_id?: string;
  @CREATION_FIELDS.ttl() ttl_seconds?: number;
  @OneOf('The CPU and memory of each of its servers. `basic-2` by default.', TYPE_IDS, optional)
  instance_type?: string;
}

@Refuses(UNENCRYPTING)
export class CreateDatabaseDto extends NewDatabaseDto {
  @OneOf('`mysql` is served by MariaDB. For Redis, see `/caches`.', ENGINES)
  engine!: (typeof ENGINES)[number];
}

@Refuses(UNENCRYPTING)
export class CloneDatabaseDto extends NewDatabaseDto {
  @RestoreTime() restore_time?: string;
}

@Refuses(UNENCRYPTING)
export class RestoreDatabaseDto extends CloneDatabaseDto {
  @Ref('The snapshot to restore.', EXAMPLE_ID, optional) snapshot_id?: string;
  @Ref('In its place, with `restore_time`: the database to restore.', 'orders', optional)
  source_database_id?: string;
  @OneOf("It must be the snapshot's.", ENGINES, optional) engine?: (typeof ENGINES)[number];
}

export class CreateReplicaDto {
  @CREATION_FIELDS.name('orders-replica') name!: string;
}

export class SwitchoverDto {
  @Flag('Does not wait for the primary, and gives up what the replica lacks.', { default: false })
  force!: boolean;
}

export class DatabaseDto extends DatastoreDto {
  @Out('Only a primary takes writes.', 'PRIMARY', { enum: ['PRIMARY', 'REPLICA'] }) role!: string;
  @Out("A replica's primary.", EXAMPLE_ID, optional) primary_id?: string;
  @Out('Whether a replica is receiving from it.', true, optional) is_streaming?: boolean;
  @Out('The age of the oldest write that a replica has not applied.', 0, {
    ...optional,
    decimal: true,
  })
  replication_lag_seconds?: number;
  @Out('Whether commits are to wait for a replica.', false) synchronous!: boolean;
  @Out('In GB, as far as it has been grown.', 10) allocated_storage!: number;
  @Out('The CPU and memory of its server.', 'basic-2', optional) instance_type?: string;
  @Out('Whether it has a pooler.', false) pooling_enabled!: boolean;
  @Out('Where that is published, once it answers.', 20_632, optional) pooling_port?: number;
}

export function presentDatabase(found: DatastoreWithSet): DatabaseDto {
  const { datastore, set } = found;
  const replica = {
    primary_id: set.primaryId,
    is_streaming: datastore.isStreaming,
    replication_lag_seconds:
      typeof datastore.lagMs === 'number' ? datastore.lagMs / SECOND_MS : undefined,
  };
  return {
    ...presentDatastore(found),
    ...(isPrimary(found) ? { role: 'PRIMARY' } : { role: 'REPLICA', ...replica }),
    synchronous: set.isSynchronous,
    allocated_storage: datastore.madeStorageGb ?? set.storageGb,
    instance_type: set.instanceType ?? undefined,
    pooling_enabled: set.isPooled,
    pooling_port: poolerOf(found)?.port,
  };
}
