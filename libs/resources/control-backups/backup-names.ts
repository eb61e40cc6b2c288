import { DAY_MS } from '#platform';

const KEPT_DAYS = 30;
/** No backup takes this long, so files without a manifest that are older have been abandoned. */
const UNFINISHED_KEPT_MS = DAY_MS;
const NAME = /^(\d{4}-\d\d-\d\dT\d\d)(\d\d)(\d\d\.\d{3}Z)-([\da-f]{8})$/;

/** What a backup's name says. Names sort by time. */
export interface BackupName {
  name: string;
  takenAt: Date;
  /** The start of the installation's id. Several installations can share a store. */
  installation: string;
}

export const shortIdOf = (installationId: string): string => installationId.slice(0, 8);

export const nameOf = (takenAt: Date, installationId: string): string =>
  `${takenAt.toISOString().replaceAll(':', '')}-${shortIdOf(installationId)}`;

/** Returns undefined for a name that Cloudyard did not give. */
export function parseName(name: string): BackupName | undefined {
  const [, hour, minute, second, installation] = NAME.exec(name) ?? [];
  const takenAt = new Date([hour, minute, second].join(':'));
  return installation && !Number.isNaN(takenAt.getTime())
    ? { name, takenAt, installation }
    : undefined;
}

/**
 * Chooses what to remove of one installation's backups, which are given oldest first. The newest
 * finished backup stays however old it is.
 */
export function expiredOf<T extends BackupName & { isFinished: boolean }>(
  all: T[],
  now: Date,
): T[] {
  const newest = all.findLast(({ isFinished }) => isFinished);
  return all.filter((backup) => {
    const keptMs = backup.isFinished ? KEPT_DAYS * DAY_MS : UNFINISHED_KEPT_MS;
    return backup !== newest && now.getTime() - backup.takenAt.getTime() > keptMs;
  });
}
