/** One workload's need of an image, on the current host. */
export interface ImageNeed {
  tenantId: string;
  image: string;
  /** Asked only if there is to be a pull. */
  login(): Promise<{ username: string; password: string } | undefined>;
}

/** For a workload's worker. It is abstract since it needs a driver, which the api role must not load. */
export abstract class ImageSupply {
  /**
   * Resolves once the tenant may run it, or else to why it cannot be had, worded for the tenant.
   * Rejects with `Pending` while it is being pulled.
   */
  abstract provide(need: ImageNeed): Promise<string | undefined>;
}
