import { BYTES_PER_MB } from '#platform';
import type { Board } from './board.js';
import type { Kind, Piece } from './kinds.js';
import { selects, untoleratedTaint } from './matching.js';
import type { GroupFacts } from './scene.js';

/** Pending work for which no node is added. */
export interface Misfit {
  /** One of them. */
  work: string;
  count: number;
  reason: string;
}

/** One for each reason. @param sizes each group's, once the plan is carried out. */
export function misfitsOf(board: Board, pieces: Piece[], sizes: Map<GroupFacts, number>): Misfit[] {
  const reasons = new Map<Kind, string>();
  const reasonOf = (kind: Kind) => {
    const known =
      reasons.get(kind) ??
      [...sizes].map(([it, size]) => `${it.name} ${obstacle(board, kind, it, size)}`).join(' ');
    reasons.set(kind, known);
    return known;
  };
  const misfits = new Map<string, Misfit>();
  for (const { work, kind } of pieces) {
    const reason = work.snag ? `It ${work.snag}.` : `No group can take it. ${reasonOf(kind)}`;
    const misfit = misfits.get(reason) ?? { work: work.name, count: 0, reason };
    misfit.count++;
    misfits.set(reason, misfit);
  }
  return [...misfits.values()];
}

/** Continues the sentence that the group's name begins. */
function obstacle(board: Board, { demands }: Kind, group: GroupFacts, size: number): string {
  const taint = untoleratedTaint(demands, group.shape);
  if (taint) return `has the taint ${taint.key}, which it does not tolerate.`;
  if (!selects(demands, group.shape)) return 'lacks the labels that it selects.';

  const bin = board.newNode(group);
  const { milliCpus, memoryBytes } = bin;
  bin.empty();
  const asked = demands.requests;
  const inMb = (bytes: number) => Math.round(bytes / BYTES_PER_MB);
  if (asked.milliCpus > milliCpus) {
    return `has ${milliCpus}m of CPU on a node, and it requests ${asked.milliCpus}m.`;
  }
  if (asked.memoryBytes > memoryBytes) {
    return `has ${inMb(memoryBytes)} MiB on a node, and it requests ${inMb(asked.memoryBytes)} MiB.`;
  }
  if (size >= group.max) return `is at its max_size of ${group.max}.`;
  if (group.backoff) return `is backed off: ${group.backoff}`;
  return 'is ruled out by its affinity, its anti-affinity or its ports.';
}
