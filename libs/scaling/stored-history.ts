import { SECOND_MS } from '#platform';
import type { History } from './decision/scaling-input.js';
import { MAX_WINDOW_SECONDS } from './spec.js';

/**
 * An autoscaler's history, in a form that changes only when its recommendation does. A
 * stabilization window needs only the lowest and the highest count within it, so each count is
 * stored once, with the time until which it was recommended. `standing` is the current
 * recommendation. These keys are stored.
 */
export interface StoredHistory {
  standing: number;
  earlier: { replicas: number; untilMs: number }[];
  changes: { change: number; atMs: number }[];
}

const isRecent = (atMs: number, nowMs: number) => nowMs - atMs <= MAX_WINDOW_SECONDS * SECOND_MS;

/** As in Kubernetes, the history begins as if the current count had just been recommended. */
export const initialHistory = (count: number): StoredHistory => ({
  standing: count,
  earlier: [],
  changes: [],
});

export const historyOf = (
  { standing, earlier, changes }: StoredHistory,
  nowMs: number,
): History => ({
  recommendations: [
    { replicas: standing, secondsAgo: 0 },
    ...earlier.map(({ replicas, untilMs }) => ({
      replicas,
      secondsAgo: (nowMs - untilMs) / SECOND_MS,
    })),
  ],
  scaleEvents: changes.map(({ change, atMs }) => ({
    change,
    secondsAgo: (nowMs - atMs) / SECOND_MS,
  })),
});

/** Returns the same object if there is nothing new. */
export function withRecommendation(
  memory: StoredHistory,
  replicas: number,
  nowMs: number,
): StoredHistory {
  const { standing, earlier } = memory;
  if (replicas === standing) return memory;
  const kept = earlier.filter((it) => it.replicas !== replicas && isRecent(it.untilMs, nowMs));
  return {
    ...memory,
    standing: replicas,
    earlier: [...kept, { replicas: standing, untilMs: nowMs }],
  };
}

/** Returns the same object if there is nothing new. */
export function withChange(memory: StoredHistory, change: number, nowMs: number): StoredHistory {
  if (change === 0) return memory;
  const kept = memory.changes.filter(({ atMs }) => isRecent(atMs, nowMs));
  return { ...memory, changes: [...kept, { change, atMs: nowMs }] };
}
