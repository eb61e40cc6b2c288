import type { Hook } from '#platform';

/**
 * The kernel has killed a process in a container for want of memory. The container may still run.
 * Called on the leader, in a fenced transaction.
 */
export const CONTAINER_OUT_OF_MEMORY: Hook<[owner: { kind: string; id: string }]> = {
  name: 'container out of memory',
};
