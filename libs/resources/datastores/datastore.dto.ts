import { EXAMPLE_ID, EXAMPLE_TIME, Out, OwnedDto, presentOwned } from '#platform';
import { observe, Observed, ObservedDto } from '#resources/model';
import { publishedPortOf } from './connections/connection-strings.js';
import { healthOf, statusReasonOf } from './datastore-health.js';
import { STATUSES } from './datastore.entity.js';
import type { DatastoreWithSet } from './datastore.entity.js';
import { TIERS } from './replica-set.entity.js';
import type { EngineParameters } from './replica-set.entity.js';
import { COPY_STATUSES, presentCopy } from './vault/copy-status.js';

const optional = { optional: true };

export class DatastoreDto extends OwnedDto {
  @Out('Unique in the tenant.', 'orders') name!: string;
  @Out('`postgres`, `mysql`, `mongodb` or `redis`.', 'postgres') engine!: string;
  @Out('The version, as `GET /database-engines` lists it.', '17') version!: string;
  @Out('The version that the server itself reports.', 'PostgreSQL 17.6', optional)
  server_version?: string;
  @Out(
    '`dedicated` is a server of its own. `shared` is a part of a shared server. `hosted` is a project at Neon.',
    'dedicated',
    {
      enum: TIERS,
    },
  )
  tier!: string;
  @Out('RUNNING means that a login and a query succeeded.', 'RUNNING', { enum: STATUSES })
  status!: string;
  @Out('What is under way or wrong. Otherwise empty.', '') status_reason!: string;
  @Out('Its published port, or 0 while it has none.', 20_432) port!: number;
  @Out('Whether it has a port on its host, beside its address in its VPC.', true)
  published!: boolean;
  @Out('Whether it offers TLS.', true)
  tls_enabled!: boolean;
  @Out('Whether it refuses connections without TLS.', false) require_tls!: boolean;
  @Out('Its security groups.', [EXAMPLE_ID]) security_group_ids!: string[];
  @Out('The user that clients log in as. It is never a superuser.', 'cloud_user') username!: string;
  @Out('Its VPC.', EXAMPLE_ID, optional) vpc_id?: string;
  @Out('The name by which its VPC finds it.', 'orders', optional) dns_name?: string;
  @Out(
    'Until when its previous password works. Bound groups can prolong that.',
    EXAMPLE_TIME,
    optional,
  )
  previous_password_until?: Date;
  @Out('Where Vault has its credentials, once they are there.', 'secret/cloudyard/…', optional)
  credential_path?: string;
  @Out('CURRENT if Vault was seen to have what `connection` returns now.', 'CURRENT', {
    ...optional,
    enum: COPY_STATUSES,
  })
  credential_status?: string;
  @Out(
    'Why Vault could not be read or written. That is retried.',
    'Vault is not answering.',
    optional,
  )
  credential_error?: string;
  @Out('The host of its server.', EXAMPLE_ID, optional) host_id?: string;
  @Out("Its server's container.", '4f9d2c…', optional) container_id?: string;
  @Out('The engine parameters that have been set.', { max_connections: '200' })
  parameters!: EngineParameters;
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
  const hasPublishedExporter = set.hasMetrics && set.isPublished && datastore.exporter?.host;
  return presentOwned(datastore, {
    name: datastore.name,
    engine: set.engine,
    version: set.version,
    server_version: datastore.serverVersion ?? undefined,
    tier: set.tier,
    status: datastore.deletedAt ? 'DELETING' : datastore.status,
    status_reason: statusReasonOf(resource),
    observed: observe(datastore, healthOf(resource)),
    port: publishedPortOf(resource),
    published: set.isPublished,
    tls_enabled: set.hasTls || set.requiresTls,
    require_tls: set.requiresTls,
    security_group_ids: set.groupIds ?? [],
    username: set.username,
    vpc_id: set.vpcId ?? undefined,
    dns_name: (datastore.followsPrimary && set.dnsName) || undefined,
    previous_password_until: set.previousLoginUntil ?? undefined,
    ...presentCopy(resource),
    host_id: hostId ?? undefined,
    container_id: datastore.containerId ?? undefined,
    parameters: set.parameters,
    parameters_error: set.parametersError ?? undefined,
    metrics_enabled: set.hasMetrics,
    metrics_port: hasPublishedExporter ? datastore.exporter?.port : undefined,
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
