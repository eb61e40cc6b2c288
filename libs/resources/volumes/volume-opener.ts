import type { Run } from '#reconcile';
import type { Volume } from './volume.entity.js';

/**
 * For a holder's reconciler. The class is abstract since it needs a driver, which the api role must
 * not load.
 */
export abstract class VolumeOpener {
  /**
   * Mounts a volume that `isFilled`, checks that it is the right disk, and unlocks it. Call this
   * before each container is created or started on the volume. Rejects with a `DiskFault` that is
   * worded for the tenant, or with an `Outage` while the key provider is unreachable.
   */
  abstract open(volume: Volume, run: Run): Promise<void>;
}
