import type { KindName } from '../file/kinds.js';
import type { Difference } from './differences.js';

/** `keep` is for a resource that has left the file, and that the run does not remove. */
export const STEP_ACTIONS = ['create', 'update', 'none', 'delete', 'keep'] as const;
export const STEP_STATUSES = ['PENDING', 'ACCEPTED', 'DONE', 'FAILED'] as const;

/** What a run does to one resource. It holds no secret. */
export interface Step {
  kind: KindName;
  name: string;
  /** As planned, and once the step has started, as it turned out. */
  action: (typeof STEP_ACTIONS)[number];
  differences: Difference[];
  status: (typeof STEP_STATUSES)[number];
  /** What it waits for, or why it failed. */
  reason?: string;
  /** Its place in the request, or that of the field that was refused. */
  place?: string;
  /** The HTTP status with which the resource's own route would have refused it. */
  refusalStatus?: number;
  resourceId?: string;
  endpoint?: string;
  warnings?: string[];
  /** When a member of its group was first seen to have crashed. */
  crashedAtMs?: number;
  /** It deletes what an earlier step of a failed run has created. */
  isRollback?: boolean;
}

export const removalOf = (
  { kind, name, id }: Pick<Step, 'kind' | 'name'> & { id?: string },
  more: Partial<Step> = {},
): Step => ({
  kind,
  name,
  resourceId: id,
  action: 'delete',
  differences: [],
  status: 'PENDING',
  ...more,
});
