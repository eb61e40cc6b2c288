// What workloads' reconcilers use. The classes are abstract since they need drivers, which the api
// role must not load. Their methods act on the current host.

export abstract class NetworkLimits {
  /**
   * Gives a running container the bandwidth of the instance types. Resolves to the limit that the
   * container was then seen to have, if any, and to whether another try is likely to change that.
   */
  abstract enforce(container: {
    id: string;
    pid: number;
  }): Promise<{ mbps?: number; shouldRetry: boolean }>;
}

/**
 * For a workload that was stopped for its writes, and is to start again. Starting it over and over
 * with no regard to the disk would fill that bit by bit.
 */
export abstract class DiskPressure {
  /** At least twice the reserve is free. */
  abstract hasAmpleRoom(): Promise<boolean>;
  /** Next to nothing is free. */
  abstract isFull(): Promise<boolean>;
}

/** What the leader's watch of the hosts' disks has counted. On other workers it is empty. */
export abstract class DiskUse {
  /** The size of each running container's own files, by its resource's id. */
  abstract ownBytesById(): Map<string, number>;
}
