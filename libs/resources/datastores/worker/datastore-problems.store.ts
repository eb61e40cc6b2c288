import { Injectable } from '@nestjs/common';
import { BYTES_PER_GB, Database, databaseNow, Handles, MINUTE_MS } from '#platform';
import {
  diskProblemsOf,
  healthProblemsOf,
  NEARLY_FULL,
  observe,
  PROBLEMS,
  subjectOf,
  whereTroubled,
} from '#resources/model';
import type { Problem } from '#resources/model';
import { healthOf } from '../datastore-health.js';
import { Datastore, isPrimary } from '../datastore.entity.js';
import type { DatastoreWithSet } from '../datastore.entity.js';
import { ReplicaSet } from '../replica-set.entity.js';

const MISSED_AFTER_MINUTES = 15;
const TROUBLED = whereTroubled(
  `status IN ('FAILED', 'STARTING', 'CREATING') OR status_reason IS NOT NULL OR is_disk_full
   OR is_server_down OR out_of_memory_at > now() - interval '1 hour' OR own.id IN (
     SELECT primary_id FROM replica_sets
     WHERE backup_error IS NOT NULL OR disk_stop_reason IS NOT NULL
       OR sync_state = 'stalled' OR (sync_state = 'held' AND NOT is_failover_lossless)
       OR next_backup_at < now() - interval '${MISSED_AFTER_MINUTES} minutes'
       OR (storage_gb > 0 AND used_bytes >= storage_gb * ${NEARLY_FULL.from * BYTES_PER_GB}::float8))`,
);

/** Its health without the faults that have rules of their own. */
function healthProblems(resource: DatastoreWithSet): Problem[] {
  const { datastore, set } = resource;
  const isShareFull = set.tier !== 'dedicated' && usedShareOf(resource) > 1;
  const health = healthOf({
    datastore: { ...datastore, isDiskFull: false },
    set: { ...set, backupError: null, growthError: null },
  });
  if (health.health === 'degraded' && isShareFull) return [];
  // The reason keeps those faults, since they may be why the server is down.
  const { reason } = healthOf(resource);
  return healthProblemsOf(
    subjectOf(datastore.kind, datastore),
    observe(datastore, { ...health, reason }),
    { causeIds: [datastore.hostId, set.vpcId, isPrimary(resource) ? null : set.primaryId] },
  );
}

/** A cache is meant to be full, and a replica holds what its primary does. */
const usedShareOf = (resource: DatastoreWithSet) =>
  resource.set.kind === 'database' && isPrimary(resource)
    ? (resource.set.usedBytes ?? 0) / (resource.set.storageGb * BYTES_PER_GB)
    : 0;

function diskProblems(resource: DatastoreWithSet): Problem[] {
  const { datastore, set } = resource;
  const subject = subjectOf(datastore.kind, datastore);
  const advice = `Raise ${set.kind === 'cache' ? 'memory_mb' : 'allocated_storage'}, or delete data.`;
  const rule = 'disk_nearly_full';
  if (set.diskStopReason && isPrimary(resource))
    return [{ rule, subject, reason: set.diskStopReason, isDown: true }];
  if (datastore.isDiskFull)
    return [{ rule, subject, reason: `Its disk is full. ${advice}`, isDown: true }];
  return diskProblemsOf(subject, usedShareOf(resource), advice);
}

function backupProblems(resource: DatastoreWithSet): Problem[] {
  const { datastore, set } = resource;
  const lateMs = databaseNow().getTime() - (set.nextBackupAt?.getTime() ?? Infinity);
  const isMissed = lateMs > MISSED_AFTER_MINUTES * MINUTE_MS;
  if (!isPrimary(resource) || set.isStopped || !(set.backupError ?? isMissed)) return [];
  const reason =
    set.backupError ?? `Its scheduled backup is over ${MISSED_AFTER_MINUTES} minutes late.`;
  const subject = subjectOf(datastore.kind, datastore);
  return [{ rule: 'backup_failed', subject, reason, causeIds: [datastore.hostId] }];
}

@Injectable()
export class DatastoreProblemsStore {
  constructor(private readonly db: Database) {}

  @Handles(PROBLEMS)
  async find(watchedIds: string[]): Promise<Problem[]> {
    const datastores = await this.db.prepared.find(Datastore, TROUBLED, [watchedIds]);
    if (datastores.length === 0) return [];
    const setIds = datastores.map(({ setId }) => setId);
    const sets = await this.db.prepared.find(ReplicaSet, 'WHERE own.id = ANY($1)', [setIds]);
    const setsById = new Map(sets.map((set) => [set.id, set]));
    return datastores.flatMap((datastore) => {
      const set = setsById.get(datastore.setId);
      if (!set) return [];
      return [healthProblems, diskProblems, backupProblems].flatMap((of) => of({ datastore, set }));
    });
  }
}
