/** One workload's need of an image, on the current host. */
export interface ImageNeed {
  tenantId: string;
  image: string;
  /** Called only if there is to be a pull. */
  login(): Promise<{ username: string; password: string } | undefined>;
}

/**
 * For a workload's reconciler. The class is abstract since it needs a driver, which the api role
 * must not load.
 */
export abstract class ImageSupply {
  /**
   * Resolves to undefined once the tenant may run the image, or else to why not, worded for the
   * tenant. Rejects with `Pending` while the image is being pulled or built.
   */
  abstract ensure(need: ImageNeed): Promise<string | undefined>;
}
