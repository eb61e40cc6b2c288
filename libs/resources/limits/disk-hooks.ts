import type { Hook } from '#platform';

export interface DiskSize {
  /** The resource's id. */
  id: string;
  sizeBytes: number;
  /** If false, the size counts only while the host's disk is nearly full. */
  isStrict: boolean;
}

/** The sizes that limit the own files of these resources' containers. Most kinds have none. */
export const DISK_SIZES: Hook<[ids: string[]], DiskSize[]> = { name: 'disk sizes' };

/**
 * A container has been paused for what it writes to its host's disk. A handler whose resource owns it
 * records that the resource is to stop, shows `reason` to the tenant, and answers true. The container
 * is then killed. Handlers run on the leader, in a fenced transaction.
 */
export const STOP_DISK_WRITER: Hook<
  [owner: { kind: string; id: string }, reason: string],
  boolean
> = {
  name: 'stop disk writer',
};
