import type { Hook } from '#platform';

/**
 * The kernel's out-of-memory killer has killed a process in a container, which may still run.
 * Handlers run on the leader, in a fenced transaction.
 */
export const CONTAINER_OUT_OF_MEMORY: Hook<[owner: { kind: string; id: string }]> = {
  name: 'container out of memory',
};

/** A container has started. Handlers run on the leader, on the container's host. */
export const CONTAINER_STARTED: Hook<[owner: { kind: string; id: string }]> = {
  name: 'container started',
};
