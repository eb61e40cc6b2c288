import { ENGINES, enginesThat } from '#engines';
import { definedIn, invalidField } from '#platform';
import { nextOccurrence } from '#reconcile';
import type { UpdateCacheDto } from '../caches/cache.dto.js';
import type { UpdateDatabaseDto } from '../databases/database.dto.js';
import type { EngineName, ReplicaSet } from '../replica-set.entity.js';
import { mergeParameters } from './engine-parameters.js';

export type SettingsRequest = UpdateDatabaseDto & UpdateCacheDto;
type CurrentSettings = Pick<ReplicaSet, 'engine'> & Partial<ReplicaSet>;

export const nextBackupAfter = (schedule: string | null, time: Date): Date | null =>
  schedule ? nextOccurrence(schedule, 'UTC', time) : null;

function assertEngineAccepts(name: EngineName, request: SettingsRequest): void {
  const { hasPooler, alwaysOffersTls, refusedFields } = ENGINES[name];
  if (request.tls_enabled === false && alwaysOffersTls)
    throw invalidField('tls_enabled', `cannot be false for ${name}: ${alwaysOffersTls}`);
  if (request.pooling_enabled && !hasPooler) {
    const fault = `can be had only for ${enginesThat((engine) => engine.hasPooler)}`;
    throw invalidField('pooling_enabled', fault);
  }
  for (const [field, value] of Object.entries(request)) {
    const cause = refusedFields[field];
    if (value && cause) throw invalidField(field, `cannot be had for ${name}: ${cause}`);
  }
}

/** `require_tls` implies `tls_enabled`. */
function tlsChangesOf(request: SettingsRequest, current: CurrentSettings): Partial<ReplicaSet> {
  const { tls_enabled: hasTls, require_tls: requiresTls } = request;
  if (hasTls === false && (requiresTls ?? current.requiresTls)) {
    throw invalidField('tls_enabled', 'cannot be false while require_tls is true');
  }
  return { hasTls: requiresTls ? true : hasTls, requiresTls };
}

/** The columns that a request sets. */
export function changesOf(request: SettingsRequest, current: CurrentSettings): Partial<ReplicaSet> {
  const { parameters, backup_schedule: schedule, allocated_storage_gb: alias } = request;
  const { allocated_storage: storageGb = alias, max_allocated_storage: maxStorageGb } = request;
  if (alias !== undefined && alias !== storageGb) {
    throw invalidField('allocated_storage_gb', 'differs from allocated_storage. Give only one');
  }
  if (storageGb !== undefined && current.storageGb !== undefined && storageGb < current.storageGb) {
    const fault = `must be at least ${current.storageGb}, not ${storageGb}: storage cannot shrink`;
    throw invalidField('allocated_storage', fault);
  }
  assertEngineAccepts(current.engine, request);
  if (request.deletion_protection && current.expiresAt) {
    throw invalidField('deletion_protection', 'cannot be had together with ttl_seconds');
  }
  return definedIn({
    storageGb,
    ...tlsChangesOf(request, current),
    isPublished: request.published,
    instanceType: request.instance_type,
    ...(maxStorageGb !== undefined && { maxStorageGb: maxStorageGb || null }),
    isPooled: request.pooling_enabled,
    hasMetrics: request.metrics_enabled,
    isSynchronous: request.synchronous,
    isProtected: request.deletion_protection,
    retentionDays: request.backup_retention_days,
    maxMemoryMb: request.memory_mb,
    evictionPolicy: request.eviction_policy,
    isPersistent: request.persistence,
    ...(parameters && {
      parameters: mergeParameters(current.engine, current.parameters ?? {}, parameters),
      parametersError: null,
    }),
    ...(schedule !== undefined && {
      backupSchedule: schedule || null,
      nextBackupAt: nextBackupAfter(schedule, new Date()),
    }),
  });
}

/** The settings that an update can change, under the names that a request gives them. */
export const auditedSettingsOf = (set: ReplicaSet) => ({
  allocated_storage: set.storageGb,
  max_allocated_storage: set.maxStorageGb,
  instance_type: set.instanceType,
  version: set.upgrade?.version ?? set.version,
  tls_enabled: set.hasTls,
  require_tls: set.requiresTls,
  published: set.isPublished,
  security_group_ids: set.groupIds ?? [],
  pooling_enabled: set.isPooled,
  metrics_enabled: set.hasMetrics,
  synchronous: set.isSynchronous,
  deletion_protection: set.isProtected,
  backup_schedule: set.backupSchedule,
  backup_retention_days: set.retentionDays,
  memory_mb: set.maxMemoryMb,
  eviction_policy: set.evictionPolicy,
  persistence: set.isPersistent,
  parameters: set.parameters,
});
