// Which times a database can be restored to, as pure functions of its rows.
//
// A generation of the archive is log without a break. Within it, each change of primary begins a new
// branch, at the position that the new primary had reached. An asynchronous failover discards what the
// branch before has beyond that position.
import { ENGINES } from '#engines';
import { DAY_MS } from '#platform';
import type { Snapshot } from '#resources/snapshots';
import type { LogFork, ReplicaSet } from '../replica-set.entity.js';

/** How far the batches of one branch go. */
export interface BranchSummary {
  archiveGeneration: number;
  branch: number;
  through: Date | null;
  /** Where its first batch with a known position ends. */
  firstPosition: number | null;
}

export interface Span {
  from: Date;
  to: Date;
}

/** The times that can be restored from one snapshot. */
export interface Reach {
  base: Snapshot;
  from: Date;
  /** Undefined until log from after the snapshot is archived. */
  to?: Date;
  /** The primary's log still continues this snapshot. */
  isOpen: boolean;
}

export const branchOf = ({ logForks }: ReplicaSet): number => logForks.at(-1)?.branch ?? 0;

/** The position up to which the log of one branch is also that of a later one. */
export const sharedPosition = ({ logForks }: ReplicaSet, earlier: number, later: number): number =>
  Math.min(
    ...logForks
      .filter(({ branch }) => branch > earlier && branch <= later)
      .map(({ position }) => position ?? Infinity),
  );

/**
 * The columns for a primary that takes writes anew. Forks that no snapshot can need are forgotten.
 * @param position is how much of the log it has, unless it has all.
 */
export function forkOf(set: ReplicaSet, nowMs: number, position?: number): Partial<ReplicaSet> {
  const isKept = ({ atMs }: LogFork) => nowMs - atMs < (set.retentionDays + 1) * DAY_MS;
  const forgottenMs = set.logForks.findLast((fork) => !isKept(fork))?.atMs ?? 0;
  return {
    logForks: [
      ...set.logForks.filter(isKept),
      { branch: branchOf(set) + 1, position, atMs: nowMs },
    ],
    ...(forgottenMs > Number(set.logPrunedThrough) && { logPrunedThrough: new Date(forgottenMs) }),
  };
}

/** The nearest time, in one direction, that the engine's log can tell from its neighbours. */
export function restorableTime({ engine }: ReplicaSet, time: Date, round = Math.floor): Date {
  const stepMs = ENGINES[engine].restoreResolutionMs ?? 1;
  return new Date(round(time.getTime() / stepMs) * stepMs);
}

/** @param bases are oldest first, and so is the result. */
export function reachesOf(set: ReplicaSet, bases: Snapshot[], summaries: BranchSummary[]): Reach[] {
  return bases.flatMap((base) => {
    const { completedAt, source, status } = base;
    if (!completedAt || !source || status !== 'AVAILABLE') return [];
    const branches = summaries.filter((it) => it.archiveGeneration === source.archiveGeneration);
    // A snapshot by an earlier release has no position. It ends before any batch that has one.
    const { branch, position } = source.logEnd ?? {
      branch: 0,
      position: branches.find((it) => it.branch === 0)?.firstPosition ?? Infinity,
    };
    const isContinuedBy = (later: number) => position <= sharedPosition(set, branch, later);

    const throughMs = branches.map((it) => (isContinuedBy(it.branch) ? Number(it.through) : 0));
    const from = restorableTime(set, completedAt, Math.ceil);
    const to = restorableTime(set, new Date(Math.max(0, ...throughMs)));
    const isOpen =
      source.archiveGeneration === set.archiveGeneration && isContinuedBy(branchOf(set));
    return { base, from, to: to >= from ? to : undefined, isOpen };
  });
}

/** The times that can be restored from the blob store alone, oldest first, with a gap between any two. */
export function spansOf(reaches: Reach[]): Span[] {
  const spans: Span[] = [];
  for (const { from, to } of reaches.toSorted((a, b) => Number(a.from) - Number(b.from))) {
    const last = spans.at(-1);
    if (!to) continue;
    if (!last || from > last.to) spans.push({ from, to });
    else if (to > last.to) last.to = to;
  }
  return spans;
}
