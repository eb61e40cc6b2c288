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
import { endpointOf } from './connection-strings.js';
import { healthOf, statusReasonOf } from './datastore-health.js';
import { STATUSES } from './datastore.entity.js';
import type { DatastoreWithSet } from './datastore.entity.js';
import { TIERS } from './replica-set.entity.js';
import type { Parameters, TierName } from './replica-set.entity.js';

const optional = { optional: true };
const YEAR_SECONDS = 365 * 24 * 3600;

const asText = (value: unknown) =>
  typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;

/** What can be given at creation, and changed later. */
export class SettingsDto {
  @TextMap(
    'Settings of the engine, from the list in `GET /database-engines`. They are merged, and `""` removes one.',
    {},
    {
      optional: true,
      tidy: (given) =>
        isRecord(given)
          ? Object.fromEntries(Object.entries(given).map(([name, value]) => [name, asText(value)]))
          : given,
    },
  )
  parameters?: Parameters;

  @Flag('Runs a Prometheus exporter beside each server.', optional) metrics_enabled?: boolean;
  @Flag('Refuses to be deleted while this is on.', optional) deletion_protection?: boolean;

  @Field('When snapshots are taken, as a cron expression in UTC. `""` is never.', '0 3 * * *', {
    optional: true,
    schema: { type: 'string', maxLength: 200 },
    tidy: (given) => (typeof given === 'string' ? given.trim().toLowerCase() : given),
    fault: (value) => (value === '' ? undefined : scheduleFault(value)),
  })
  backup_schedule?: string;

  @Int('How long scheduled snapshots and archived WAL are kept. 7 at first.', 7, {
    min: 1,
    max: 365,
    optional: true,
    zeroIsUnset: true,
  })
  backup_retention_days?: number;
}

/** What only creation takes. Databases and caches each declare these, beside their own settings. */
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

export const UNENCRYPTING = {
  names: /^(storage)?encrypt|^kms/,
  fault: 'does not encrypt it: use kms_key_id, such as "master"',
};
export const UNCHANGING = {
  names: /^(engine|version|tier|instancetype|vpcid|kms|encrypt)/,
  fault: 'cannot be changed once it is made',
};

export const CREATION_FIELDS = {
  name: (example: string) => Name('Unique in the tenant.', example),
  tier: () => OneOf('A server of its own (the default), or a share of one.', TIERS, optional),
  version: (example: string) =>
    Field('From `GET /database-engines`. The first listed is the default.', example, {
      optional: true,
      schema: { type: 'string', maxLength: 32 },
      tidy: (given) => (isVersionNumber(given) ? String(given) : trimmed(given)),
      fault: (value) => textFault(value, { max: 32 }),
    }),
  vpc: () => Ref("Its VPC. By default, the tenant's default one.", 'default', optional),
  kmsKey: () => KmsKeyId('Encrypts its disk and its snapshots, under this key:'),
  ttl: () =>
    Int('It is deleted this long after it was asked for.', 3600, {
      min: 1,
      max: YEAR_SECONDS,
      optional: true,
      zeroIsUnset: true,
    }),
};

export class SnapshotNoteDto {
  @Text('Your own note.', 'Before the upgrade', { max: 1024, optional: true }) description?: string;
}

export class DatastoreDto extends OwnedDto {
  @Out('Unique in the tenant.', 'orders') name!: string;
  @Out('`postgres`, `mysql` or `redis`.', 'postgres') engine!: string;
  @Out('As the catalogue names it.', '15') version!: string;
  @Out('What the server says that it is.', 'PostgreSQL 15.14', optional) server_version?: string;
  @Out('A server of its own, or a share of one.', 'dedicated', { enum: TIERS }) tier!: string;
  @Out('RUNNING means that a login and a query succeeded.', 'RUNNING', { enum: STATUSES })
  status!: string;
  @Out('What is under way or amiss; otherwise empty.', '') status_reason!: string;
  @Out('Its published port, or 0 until it has one.', 20_432) port!: number;
  @Out('Never a superuser.', 'cloud_user') username!: string;
  @Out('Its VPC.', EXAMPLE_ID, optional) vpc_id?: string;
  @Out('The host of its server.', EXAMPLE_ID, optional) host_id?: string;
  @Out("Its server's container.", '4f9d2c…', optional) container_id?: string;
  @Out('Those that are set.', { max_connections: '200' }) parameters!: Parameters;
  @Out('Why the last change to them was taken back.', 'It would not start: …', optional)
  parameters_error?: string;
  @Out('Whether it has an exporter.', false) metrics_enabled!: boolean;
  @Out('Where that is published, once it answers.', 20_187, optional) metrics_port?: number;
  @Out('True once its disk has been made, and is encrypted.', false) encrypted_volume!: boolean;
  @Out('The key that wraps its data keys.', 'orders-key', optional) kms_key_id?: string;
  @Out('Names that key and its holder.', 'orders-key/3f0c1a52', optional) volume_key_ref?: string;
  @Out('Counted twice a minute.', 41_943_040, optional) used_bytes?: number;
  @Out('How many connections it takes, in the shared tier.', 20, optional)
  connection_limit?: number;
  @Out('Whether it refuses to be deleted.', false) deletion_protection!: boolean;
  @Out('When snapshots are taken.', '0 3 * * *', optional) backup_schedule?: string;
  @Out('How long those are kept.', 7) backup_retention_days!: number;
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

export function presentDatastore(found: DatastoreWithSet): DatastoreDto {
  const { datastore, set } = found;
  const { kmsKeyId } = set;
  return presentOwned(datastore, {
    name: datastore.name,
    engine: set.engine,
    version: set.version,
    server_version: datastore.serverVersion ?? undefined,
    tier: set.tier,
    status: datastore.deletedAt ? 'DELETING' : datastore.status,
    status_reason: statusReasonOf(found),
    observed: observe(datastore, healthOf(found)),
    port: endpointOf(found)?.port ?? 0,
    username: set.username,
    vpc_id: set.vpcId ?? undefined,
    host_id: (datastore.awaitsRoom ? null : datastore.hostId) ?? undefined,
    container_id: datastore.containerId ?? undefined,
    parameters: set.parameters,
    parameters_error: set.parametersError ?? undefined,
    metrics_enabled: set.isMeasured,
    metrics_port: set.isMeasured && datastore.exporter?.host ? datastore.exporter.port : undefined,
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
