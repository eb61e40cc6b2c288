import { MINUTE_MS, SECOND_MS } from '#platform';

/**
 * Each class of work has a BullMQ queue and slots of its own, so that a slow class starves no
 * other.
 */
export const QUEUES = [
  'failover',
  'network',
  'wal',
  'provision',
  'pull',
  'cluster',
  'pipeline',
  'function',
  'transfer',
  'delivery',
  'autoscaler',
  'maintenance',
] as const;
export type QueueName = (typeof QUEUES)[number];

interface Urgency {
  /** Workers are not ready while work has waited for a slot for longer. */
  longestWaitMs: number;
  longestBackoffMs: number;
}

/** The classes that protect data or traffic. Nothing that can be slow runs in them. */
export const URGENCY: Partial<Record<QueueName, Urgency>> = {
  failover: { longestWaitMs: 10 * SECOND_MS, longestBackoffMs: SECOND_MS },
  network: { longestWaitMs: 10 * SECOND_MS, longestBackoffMs: 5 * SECOND_MS },
  wal: { longestWaitMs: MINUTE_MS, longestBackoffMs: 15 * SECOND_MS },
};
export const URGENT_QUEUES = QUEUES.filter((queue) => queue in URGENCY);

/** How many of a queue's slots one tenant may fill. The rest stay free for the others. */
export const tenantShareOf = (slots: number): number => Math.max(1, Math.floor(slots * 0.75));

export interface WorkKind {
  name: string;
  /**
   * The queue in which a resource's work begins. Its reconciler, or an urgent request, can move the
   * work.
   */
  queue: QueueName;
  /** One-off work that keeps failing becomes a dead letter. Other work backs off, and goes on. */
  mayGiveUp: boolean;
  /** How long the reconciler may keep answering `again` before that counts as a failure. */
  deadlineMs: number;
  /**
   * A run streams much data, and so is costly to repeat. Such a run outlasts a stall of the control
   * database, and backs off during an outage.
   */
  isTransfer: boolean;
  /** The resource is a host, and every host is given this work once it is ready. */
  isOnEveryHost: boolean;
}

/** One kind of work on one resource. */
export interface Work {
  kind: Pick<WorkKind, 'name' | 'queue'>;
  resource: { id: string; tenantId?: string | null; hostId?: string | null };
}

const DEFAULTS = { deadlineMs: 10 * MINUTE_MS, isTransfer: false, isOnEveryHost: false };

export const workKinds: WorkKind[] = [];

/** Declares a kind of background work. A worker boots only if each kind has exactly one reconciler. */
export function workKind(
  name: string,
  queue: QueueName,
  options: Pick<WorkKind, 'mayGiveUp'> & Partial<typeof DEFAULTS>,
): WorkKind {
  const kind = { name, queue, ...DEFAULTS, ...options };
  workKinds.push(kind);
  return kind;
}
