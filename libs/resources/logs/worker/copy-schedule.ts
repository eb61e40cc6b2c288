// When the leader next reads each container. All of it is pure.
import { SECOND_MS } from '#platform';
import type { LogSource } from '../log-source.entity.js';

/** A read costs the host about the same for one line as for a hundred, so a trickle is read less often. */
const LINES_PER_READ = 1000;
const BUSY_MS = SECOND_MS;
const TRICKLE_MS = 5 * SECOND_MS;
const SILENT_MS = 30 * SECOND_MS;

export interface Scheduled extends Pick<LogSource, 'number' | 'tenantId' | 'containerId'> {
  hostId: string;
  isFlooding: boolean;
  intervalMs: number;
  dueAtMs: number;
}

export const scheduledNow = (source: LogSource, hostId: string): Scheduled => ({
  number: source.number,
  tenantId: source.tenantId,
  containerId: source.containerId,
  hostId,
  isFlooding: source.restsUntil !== null,
  intervalMs: BUSY_MS / 2,
  dueAtMs: -Infinity,
});

export function nextIntervalMs({ intervalMs }: Scheduled, linesPerSecond: number): number {
  if (linesPerSecond === 0) return Math.min(2 * intervalMs, SILENT_MS);
  return Math.min(Math.max((LINES_PER_READ / linesPerSecond) * SECOND_MS, BUSY_MS), TRICKLE_MS);
}

/**
 * Each batch is read in turn, and commits at once. A tenant's containers on a host are one batch, so
 * no tenant waits for another. Its flooding ones are a second, so that its quiet ones do not wait either.
 */
export function batchesOf(due: Scheduled[]): Map<string, Scheduled[]> {
  const batches = new Map<string, Scheduled[]>();
  for (const source of due) {
    const key = [source.hostId, source.tenantId, source.isFlooding].join(' ');
    const batch = batches.get(key) ?? [];
    batch.push(source);
    batches.set(key, batch);
  }
  return batches;
}
