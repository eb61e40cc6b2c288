import {
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Field,
  Flag,
  Int,
  isRecord,
  KmsKeyId,
  Name,
  OneOf,
  Out,
  OwnedDto,
  presentOwned,
  Ref,
  Text,
  textFault,
  TextMap,
  trimmed,
} from '#platform';
import { scheduleFault } from '#reconcile';
import { observe, Observed, ObservedDto } from '#resources/model';
import { endpointOf } from './connections/connection-strings.js';
import { healthOf, statusReasonOf } from './datastore-health.js';
import { STATUSES } from './datastore.entity.js';
import type { DatastoreWithSet } from './datastore.entity.js';
import { TIERS } from './replica-set.entity.js';
import type { Parameters, TierName } from './replica-set.entity.js';

const optional = { optional: true };
const YEAR_SECONDS = 365 * 24 * 3600;

const stringifyScalar = (value: unknown) =>
  typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;

/** The settings that can be given at creation, and changed later. */
export class SettingsDto {
  @TextMap(
    'Settings of the engine, from the list in `GET /database-engines`. They are merged into ' +
      'the current ones, and the value `""` removes one.',
    {},
    {
      optional: true,
      tidy: (given) =>
        isRecord(given)
          ? Object.fromEntries(
              Object.entries(given).map(([name, value]) => [name, stringifyScalar(value)]),
            )
          : given,
    },
  )
  parameters?: Parameters;

  @Flag('Runs a Prometheus exporter beside each server.', optional) metrics_enabled?: boolean;
  @Flag('While this is on, requests to delete it are refused.', optional)
  deletion_protection?: boolean;

  @Field(
    'When snapshots are taken, as a cron expression in UTC. `""` turns them off.',
    '0 3 * * *',
    {
      optional: true,
      schema: { type: 'string', maxLength: 200 },
      tidy: (given) => (typeof given === 'string' ? given.trim().toLowerCase() : given),
      fault: (value) => (value === '' ? undefined : scheduleFault(value)),
    },
  )
  backup_schedule?: string;

  @Int('How many days scheduled snapshots and archived WAL are kept. The default is 7.', 7, {
    min: 1,
    max: 365,
    optional: true,
    zeroIsUnset: true,
  })
  backup_retention_days?: number;
}

/** The fields that only creation takes. The DTOs of databases and caches each declare them. */
export interface CreationFields {
  name: string;
  tier?: TierName;
  version?: string;
  vpc_id?: string;
  kms_key_id?: string;
  ttl_seconds?: number;
}

/** People write `"version": 15` as often as they quote it. */
const isVersionNumber = (given: unknown) => typeof given === 'number' && given > 0 && given < 1000;

export const WRONG_ENCRYPTION_FIELDS = {
  names: /^(storage)?encrypt|^kms/,
  fault: 'does not encrypt it: use kms_key_id, such as "master"',
};
export const IMMUTABLE_FIELDS = {
  names: /^(engine|version|tier|instancetype|vpcid|kms|encrypt)/,
  fault: 'cannot be changed once it is made',
};

export const CREATION_FIELDS = {
  name: (example: string) => Name('Unique in the tenant.', example),
  tier: () =>
    OneOf(
      '`dedicated` (the default) is a server of its own. `shared` is a part of a shared server.',
      TIERS,
      optional,
    ),
  version: (example: string) =>
    Field(
      'One of the versions in `GET /database-engines`. The first listed is the default.',
      example,
      {
        optional: true,
        schema: { type: 'string', maxLength: 32 },
        tidy: (given) => (isVersionNumber(given) ? String(given) : trimmed(given)),
        fault: (value) => textFault(value, { max: 32 }),
      },
    ),
  vpc: () =>
    Ref("The VPC to run in. Without it, the tenant's default VPC is used.", 'default', optional),
  kmsKey: () => KmsKeyId('Encrypts its disk and its snapshots, under this key:'),
  ttl: () =>
    Int('Deletes it automatically this many seconds after this request.', 3600, {
      min: 1,
      max: YEAR_SECONDS,
      optional: true,
      zeroIsUnset: true,
    }),
};

export class SnapshotNoteDto {
  @Text('Your own description of the snapshot.', 'Before the upgrade', {
    max: 1024,
    optional: true,
  })
  description?: string;
}

export class DatastoreDto extends OwnedDto {
  @Out('Unique in the tenant.', 'orders') name!: string;
  @Out('`postgres`, `mysql` or `redis`.', 'postgres') engine!: string;
  @Out('The version, as `GET /database-engines` lists it.', '15') version!: string;
  @Out('The version that the server itself reports.', 'PostgreSQL 15.14', optional)
  server_version?: string;
  @Out('`dedicated` is a server of its own. `shared` is a part of a shared server.', 'dedicated', {
    enum: TIERS,
  })
  tier!: string;
  @Out('RUNNING means that a login and a query succeeded.', 'RUNNING', { enum: STATUSES })
  status!: string;
  @Out('What is under way or wrong. Otherwise empty.', '') status_reason!: string;
  @Out('Its published port, or 0 until it has one.', 20_432) port!: number;
  @Out('The user that clients log in as. It is never a superuser.', 'cloud_user') username!: string;
  @Out('Its VPC.', EXAMPLE_ID, optional) vpc_id?: string;
  @Out('The host of its server.', EXAMPLE_ID, optional) host_id?: string;
  @Out("Its server's container.", '4f9d2c…', optional) container_id?: string;
  @Out('The engine parameters that have been set.', { max_connections: '200' })
  parameters!: Parameters;
  @Out('Why the last change to `parameters` was rolled back.', 'It would not start: …', optional)
  parameters_error?: string;
  @Out('Whether it has a Prometheus exporter.', false) metrics_enabled!: boolean;
  @Out("The exporter's published port, once the exporter answers.", 20_187, optional)
  metrics_port?: number;
  @Out('True once its volume has been created with encryption.', false) encrypted_volume!: boolean;
  @Out('The key that wraps its data keys.', 'orders-key', optional) kms_key_id?: string;
  @Out(
    'The `kms_key_id`, and the id of the resource whose volume it encrypts.',
    'orders-key/3f0c1a52',
    optional,
  )
  volume_key_ref?: string;
  @Out('The space that it uses, measured twice a minute.', 41_943_040, optional)
  used_bytes?: number;
  @Out('The most connections that it accepts. Only in the shared tier.', 20, optional)
  connection_limit?: number;
  @Out('Whether requests to delete it are refused.', false) deletion_protection!: boolean;
  @Out('When snapshots are taken.', '0 3 * * *', optional) backup_schedule?: string;
  @Out('How many days scheduled snapshots and archived WAL are kept.', 7)
  backup_retention_days!: number;
  @Out('When its last good snapshot was completed.', EXAMPLE_TIME, optional) last_backup_at?: Date;
  @Out(
    'Why its backups are failing. They are retried until they work.',
    'The blob store …',
    optional,
  )
  backup_error?: string;
  @Out('When it is deleted, if it has a `ttl_seconds`.', EXAMPLE_TIME, optional) expires_at?: Date;
  @Out('When it last changed.', EXAMPLE_TIME) updated_at!: Date;
  @Observed() observed!: ObservedDto;
}

export function presentDatastore(resource: DatastoreWithSet): DatastoreDto {
  const { datastore, set } = resource;
  const { kmsKeyId } = set;
  const hostId = datastore.awaitsCapacity ? null : datastore.hostId;
  return presentOwned(datastore, {
    name: datastore.name,
    engine: set.engine,
    version: set.version,
    server_version: datastore.serverVersion ?? undefined,
    tier: set.tier,
    status: datastore.deletedAt ? 'DELETING' : datastore.status,
    status_reason: statusReasonOf(resource),
    observed: observe(datastore, healthOf(resource)),
    port: endpointOf(resource)?.port ?? 0,
    username: set.username,
    vpc_id: set.vpcId ?? undefined,
    host_id: hostId ?? undefined,
    container_id: datastore.containerId ?? undefined,
    parameters: set.parameters,
    parameters_error: set.parametersError ?? undefined,
    metrics_enabled: set.hasMetrics,
    metrics_port: set.hasMetrics && datastore.exporter?.host ? datastore.exporter.port : undefined,
    encrypted_volume: datastore.isEncrypted,
    kms_key_id: kmsKeyId ?? undefined,
    volume_key_ref: kmsKeyId && datastore.isEncrypted ? `${kmsKeyId}/${datastore.id}` : undefined,
    used_bytes: set.usedBytes ?? undefined,
    connection_limit: set.connectionLimit ?? undefined,
    deletion_protection: set.isProtected,
    backup_schedule: set.backupSchedule ?? undefined,
    backup_retention_days: set.retentionDays,
    last_backup_at: set.lastBackupAt ?? undefined,
    backup_error: set.backupError ?? undefined,
    expires_at: set.expiresAt ?? undefined,
    updated_at: datastore.updatedAt > set.updatedAt ? datastore.updatedAt : set.updatedAt,
  });
}
