import { hostname } from 'node:os';

/** How this process appears to operators, as a lease's owner or as the leader. */
export const WORKER_NAME = `${hostname()}:${process.pid}`;
