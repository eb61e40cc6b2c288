// When a host's disk is measured, and whose writing is stopped. All of it is pure.
import type { ContainerUsage, DiskSpace } from '#drivers';
import { BYTES_PER_GB, BYTES_PER_MB, SECOND_MS } from '#platform';
import type { DiskSize } from '../disk-hooks.js';

/** The pace of the watch allows for a writer this fast. */
const FASTEST_BYTES_PER_SECOND = 2 * BYTES_PER_GB;
const POLL_MS = { least: 250, most: 2 * SECOND_MS };
const STEP_BYTES = { least: 8 * BYTES_PER_MB, most: BYTES_PER_GB };
/** Growth up to this is never a reason to stop, so a workload can run while its files are deleted. */
const TOLERATED_BYTES = 16 * BYTES_PER_MB;
/** Less than this between two counts is a trickle, such as that of a log file. */
export const TRICKLE_BYTES = BYTES_PER_MB;

const clamp = (value: number, { least, most }: { least: number; most: number }) =>
  Math.min(Math.max(value, least), most);

export const formatSize = (bytes: number): string =>
  bytes < BYTES_PER_GB
    ? `${Math.round(bytes / BYTES_PER_MB)} MB`
    : `${Number((bytes / BYTES_PER_GB).toFixed(2))} GB`;

export interface Room {
  freeBytes: number;
  /** The free space that is kept for the control database, for Docker, and for modest writers. */
  reserveBytes: number;
}

export const reserveOf = ({ sizeBytes }: DiskSpace, reserveMb: number): number =>
  Math.min(reserveMb * BYTES_PER_MB, Math.floor(sizeBytes / 4));

export const isNearlyFull = ({ freeBytes, reserveBytes }: Room): boolean =>
  freeBytes < reserveBytes;
export const isFull = ({ freeBytes, reserveBytes }: Room): boolean => freeBytes < reserveBytes / 16;
export const isAmple = ({ freeBytes, reserveBytes }: Room): boolean =>
  freeBytes >= 2 * reserveBytes;

export const pollDelayMsOf = ({ freeBytes, reserveBytes }: Room): number =>
  clamp(((freeBytes - reserveBytes) / FASTEST_BYTES_PER_SECOND) * SECOND_MS, POLL_MS);

/** Containers are counted each time that this much more of the disk has been taken. */
export const stepBytesOf = ({ freeBytes, reserveBytes }: Room): number =>
  clamp(Math.max((freeBytes - reserveBytes) / 4, freeBytes / 32), STEP_BYTES);

/** The fuller the disk, the less time a count may take. */
export const countSecondsOf = ({ freeBytes }: Room, most: number): number =>
  clamp(Math.floor(freeBytes / FASTEST_BYTES_PER_SECOND), { least: 1, most });

/**
 * The size that the reserve file should have. A full disk gets half of the file at a time, in case a
 * writer has not been found yet.
 */
export function reserveFileBytesFor(room: Room, presentBytes: number): number {
  if (isFull(room)) return presentBytes < STEP_BYTES.least ? 0 : Math.floor(presentBytes / 2);
  const wholeBytes = Math.floor(room.reserveBytes / 4);
  const freeBytes = room.freeBytes + presentBytes - wholeBytes;
  return isAmple({ ...room, freeBytes }) ? wholeBytes : presentBytes;
}

/** What is known of one container's use of the disk. */
export interface UsageHistory {
  usage: ContainerUsage;
  /** How much `usage.totalBytes` rose with the last count. */
  lastGrowthBytes: number;
  /** The container's total when the host last had ample room. Growth since then is its own doing. */
  baselineBytes: number;
  /** The least that it has used since it was first seen, or was last stopped. */
  floor: ContainerUsage;
  /** Its files could not be counted in time, so `usage` goes by what it has written. */
  isEstimate: boolean;
}

/** The history of a container that has used this much for as long as is known. */
export const historyAt = (usage: ContainerUsage): UsageHistory => ({
  usage,
  lastGrowthBytes: 0,
  baselineBytes: usage.totalBytes,
  floor: usage,
  isEstimate: false,
});

export function withCount(before: UsageHistory, usage: ContainerUsage): UsageHistory {
  return {
    usage,
    lastGrowthBytes: usage.totalBytes - before.usage.totalBytes,
    baselineBytes: Math.min(before.baselineBytes, usage.totalBytes),
    floor: {
      ownBytes: Math.min(before.floor.ownBytes, usage.ownBytes),
      totalBytes: Math.min(before.floor.totalBytes, usage.totalBytes),
    },
    isEstimate: false,
  };
}

export function withEstimate(before: UsageHistory, writtenBytes: number): UsageHistory {
  const totalBytes = before.usage.totalBytes + writtenBytes;
  return { ...withCount(before, { ...before.usage, totalBytes }), isEstimate: true };
}

/** The history once a round's stops have been made. What is written with ample room is forgiven. */
export const afterRound = (
  history: UsageHistory,
  room: Room,
  isStopped: boolean,
): UsageHistory => ({
  ...history,
  lastGrowthBytes: 0,
  baselineBytes: isAmple(room) ? history.usage.totalBytes : history.baselineBytes,
  floor: isStopped ? history.usage : history.floor,
});

export interface Suspect {
  history: UsageHistory;
  size?: Pick<DiskSize, 'sizeBytes' | 'isStrict'>;
}

function overSizeReason({ history, size }: Suspect, room: Room): string | undefined {
  const { usage, floor, baselineBytes, lastGrowthBytes, isEstimate } = history;
  if (!size || isEstimate || usage.ownBytes <= size.sizeBytes) return undefined;
  if (lastGrowthBytes <= 0 || usage.ownBytes - floor.ownBytes <= TOLERATED_BYTES) return undefined;
  const addsToShortage = isNearlyFull(room) && usage.totalBytes - baselineBytes > TOLERATED_BYTES;
  if (!size.isStrict && !addsToShortage) return undefined;
  return `its files took ${formatSize(usage.ownBytes)}, and its type's disk is ${formatSize(size.sizeBytes)}`;
}

/** A writer may take half of what the others have left it, so the disk never becomes full. */
function shortageReason({ history }: Suspect, room: Room): string | undefined {
  const { usage, floor, baselineBytes, lastGrowthBytes } = history;
  const takenBytes = usage.totalBytes - baselineBytes;
  const isWriting =
    lastGrowthBytes >= TRICKLE_BYTES && usage.totalBytes - floor.totalBytes > TOLERATED_BYTES;
  if (!isNearlyFull(room) || !isWriting || takenBytes <= room.freeBytes) return undefined;
  return `it was filling its host's disk: it had just written ${formatSize(takenBytes)}, and ${formatSize(room.freeBytes)} were left`;
}

/**
 * The containers to stop, each with a sentence for its tenant. Of those within their size, only the
 * one that grew most in this round can be among them.
 */
export function findOffenders<Item extends Suspect>(suspects: Item[], room: Room) {
  const mostBytes = Math.max(...suspects.map(({ history }) => history.lastGrowthBytes));
  return suspects.flatMap((suspect) => {
    const isFastest = suspect.history.lastGrowthBytes === mostBytes;
    const why = overSizeReason(suspect, room) ?? (isFastest && shortageReason(suspect, room));
    return why ? [{ suspect, reason: `It was stopped because ${why}.` }] : [];
  });
}
