import { DATABASE_ENGINE_NAMES } from '#engines';
import type { DatabaseEngineName } from '#engines';
import { EXAMPLE_ID, Flag, Int, OneOf, Out, Ref, Refuses, SECOND_MS, Time } from '#platform';
import { DnsName, INSTANCE_TYPES } from '#resources/instances';
import { poolerOf } from '../connections/connection-strings.js';
import {
  CREATION_FIELDS,
  IMMUTABLE_DATABASE_FIELDS,
  WRONG_ENCRYPTION_FIELDS,
} from '../creation-fields.dto.js';
import type { CreationFields } from '../creation-fields.dto.js';
import { DatastoreDto, presentDatastore } from '../datastore.dto.js';
import { isPrimary } from '../datastore.entity.js';
import type { DatastoreWithSet } from '../datastore.entity.js';
import { pendingVersionOf } from '../replica-set.entity.js';
import type { TierName } from '../replica-set.entity.js';
import { SettingsDto } from '../settings/settings.dto.js';

const optional = { optional: true };
const TYPE_IDS = INSTANCE_TYPES.map(({ id }) => id);
const GB = { min: 1, max: 16_000, optional: true, zeroIsUnset: true };

@Refuses(IMMUTABLE_DATABASE_FIELDS)
export class UpdateDatabaseDto extends SettingsDto {
  @CREATION_FIELDS.version('17') version?: string;
  @OneOf('The CPU and memory of each of its servers. `basic-2` by default.', TYPE_IDS, optional)
  instance_type?: string;
  @Int(
    'Its storage grows by itself before it is full, up to this many GB. 0 turns that off.',
    100,
    {
      ...GB,
      min: 0,
      zeroIsUnset: false,
    },
  )
  max_allocated_storage?: number;
  @Int('The storage in GB. The default is 10. It can grow, but never shrink.', 10, GB)
  allocated_storage?: number;
  @Int('Another name for `allocated_storage`.', 10, GB) allocated_storage_gb?: number;
  @Flag('Sends connections through PgBouncer, in transaction mode. Only for PostgreSQL.', optional)
  pooling_enabled?: boolean;
  @Flag(
    'Once the database has a replica, a commit is acknowledged only when a replica has it ' +
      'too. While no replica is streaming, commits wait. Turning this off, or deleting the last ' +
      'replica, releases them.',
    optional,
  )
  synchronous?: boolean;
}

class NewDatabaseDto extends UpdateDatabaseDto implements CreationFields {
  @CREATION_FIELDS.name('orders') name!: string;
  @CREATION_FIELDS.tier() tier?: TierName;
  @CREATION_FIELDS.vpc() vpc_id?: string;
  @DnsName() dns_name?: string;
  @CREATION_FIELDS.kmsKey() kms_key_id?: string;
  @CREATION_FIELDS.ttl() ttl_seconds?: number;
}

@Refuses(WRONG_ENCRYPTION_FIELDS)
export class CreateDatabaseDto extends NewDatabaseDto {
  @OneOf('`mysql` is served by MariaDB. For Redis, see `/caches`.', DATABASE_ENGINE_NAMES)
  engine!: DatabaseEngineName;
}

@Refuses(WRONG_ENCRYPTION_FIELDS)
export class CloneDatabaseDto extends NewDatabaseDto {
  @Time(
    'Restores every commit up to this time, and none after it. MySQL rounds it down to a second.',
    {
      optional: true,
    },
  )
  restore_time?: string;
}

@Refuses(WRONG_ENCRYPTION_FIELDS)
export class RestoreDatabaseDto extends CloneDatabaseDto {
  @Ref('The snapshot to restore.', EXAMPLE_ID, optional) snapshot_id?: string;
  @Ref('The database to restore to `restore_time`, in place of `snapshot_id`.', 'orders', optional)
  source_database_id?: string;
  @Flag(
    "Once it runs, it takes its source's address, logins and bindings. The source is stopped, and kept.",
    optional,
  )
  take_over_address?: boolean;
  @OneOf("If given, it must be the snapshot's engine.", DATABASE_ENGINE_NAMES, optional)
  engine?: DatabaseEngineName;
}

export class CreateReplicaDto {
  @CREATION_FIELDS.name('orders-replica') name!: string;
}

export class SwitchoverDto {
  @Flag('Does not wait for the primary. Writes that the replica has not received are lost.', {
    default: false,
  })
  force!: boolean;
}

export class DatabaseDto extends DatastoreDto {
  @Out('Only a primary takes writes.', 'PRIMARY', { enum: ['PRIMARY', 'REPLICA'] }) role!: string;
  @Out("A replica's primary.", EXAMPLE_ID, optional) primary_id?: string;
  @Out('Whether a replica is streaming from its primary.', true, optional) is_streaming?: boolean;
  @Out('The age of the oldest write that a replica has not applied.', 0, {
    ...optional,
    decimal: true,
  })
  replication_lag_seconds?: number;
  @Out('Whether commits are set to wait for a replica.', false) synchronous!: boolean;
  @Out('The storage in GB that has been provisioned so far.', 10) allocated_storage!: number;
  @Out('Up to how many GB its storage grows by itself, or 0.', 100) max_allocated_storage!: number;
  @Out('The major version that it is being upgraded to.', '17', optional) pending_version?: string;
  @Out(
    'Why the last upgrade failed. It runs on with the version that it had.',
    'The rehearsal …',
    optional,
  )
  upgrade_error?: string;
  @Out('The CPU and memory of its server.', 'basic-2', optional) instance_type?: string;
  @Out('Whether it has a pooler.', false) pooling_enabled!: boolean;
  @Out("The pooler's published port, once the pooler answers.", 20_632, optional)
  pooling_port?: number;
}

export function presentDatabase(resource: DatastoreWithSet): DatabaseDto {
  const { datastore, set } = resource;
  const replica = {
    primary_id: set.primaryId,
    is_streaming: datastore.isStreaming,
    replication_lag_seconds:
      typeof datastore.lagMs === 'number' ? datastore.lagMs / SECOND_MS : undefined,
  };
  return {
    ...presentDatastore(resource),
    ...(isPrimary(resource) ? { role: 'PRIMARY' } : { role: 'REPLICA', ...replica }),
    synchronous: set.isSynchronous,
    allocated_storage: datastore.provisionedStorageGb ?? set.storageGb,
    max_allocated_storage: set.maxStorageGb ?? 0,
    pending_version: pendingVersionOf(set),
    upgrade_error: set.upgradeError ?? undefined,
    instance_type: (datastore.formerSize ?? set).instanceType ?? undefined,
    pooling_enabled: set.isPooled,
    pooling_port: set.isPublished ? poolerOf(resource)?.port : undefined,
  };
}
