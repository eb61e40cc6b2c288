// What would be lost if one host died for good, and which data has no proven backup. All of it is pure.
import type { Backups, StoredData } from '#resources/model';
import { hostIdOf } from './situation.js';
import type { Situation } from './situation.js';

export const LOSS_EXTENTS = ['everything', 'since_backup', 'last_writes'] as const;
export const BACKUP_STATES = ['none', 'failed', 'same_host', 'unverified', 'verified'] as const;

export interface Protection {
  data: StoredData;
  hostId: string | null;
  backup: (typeof BACKUP_STATES)[number];
  /** Of the newest verified backup, or else of the newest. */
  takenAt?: Date;
}

export interface Loss extends Protection {
  extent: (typeof LOSS_EXTENTS)[number];
}

export function protectionsOf({ data: all, backups, locations }: Situation): Protection[] {
  const bySource = new Map<string | undefined, Backups>(backups.map((it) => [it.sourceId, it]));
  return all.map((data) => {
    const hostId = hostIdOf(data, locations);
    const found = bySource.get(data.sourceId);
    if (!found?.takenAt) return { data, hostId, backup: found?.hasFailed ? 'failed' : 'none' };
    const storeHostId = found.isInBackupStore ? locations.backupStore : locations.blobStore;
    const state = found.verifiedTakenAt ? 'verified' : 'unverified';
    const backup = hostId && hostId === storeHostId ? 'same_host' : state;
    return { data, hostId, backup, takenAt: found.verifiedTakenAt ?? found.takenAt };
  });
}

export function lossesOn(
  hostId: string,
  protections: Protection[],
  { memberIds }: Situation,
): Loss[] {
  const members = new Set(memberIds);
  return protections
    .filter(
      (it) =>
        it.hostId === hostId &&
        it.data.replica !== 'synchronous' &&
        !members.has(it.data.subject.id),
    )
    .map((it): Loss => {
      const survives = it.backup === 'verified' || it.backup === 'unverified';
      return {
        ...it,
        extent: it.data.replica ? 'last_writes' : survives ? 'since_backup' : 'everything',
      };
    })
    .sort((one, other) => LOSS_EXTENTS.indexOf(one.extent) - LOSS_EXTENTS.indexOf(other.extent));
}

/**
 * A blob store that is on no host answers for its own durability, so its buckets are left out. The
 * control database is the operator's to back up.
 */
export const unprotectedAmong = (protections: Protection[], isOperator: boolean): Protection[] =>
  protections
    .filter(({ data, backup }) => backup !== 'verified' && !data.isDisposable)
    .filter(({ data, hostId }) => data.place !== 'blob store' || hostId !== null)
    .filter(({ data }) => data.place !== 'control database' || isOperator)
    .sort((one, other) => BACKUP_STATES.indexOf(one.backup) - BACKUP_STATES.indexOf(other.backup));
