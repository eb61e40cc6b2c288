import type { Snapshot } from '../snapshot.entity.js';

/**
 * The snapshots that outlast their retention while their volume has a schedule, so that a run of
 * failures never leaves it without one: the newest, and the newest that has been verified.
 * @param all oldest first.
 */
export function lastGoodOf(all: Snapshot[]): Snapshot[] {
  const available = all.filter(({ status }) => status === 'AVAILABLE');
  const verified = available.findLast(({ verification }) => verification?.status === 'PASSED');
  return [available.at(-1), verified].filter((snapshot) => snapshot !== undefined);
}
