/**
 * The instance cannot be launched as requested, as with an unknown image. The message is for the
 * tenant.
 */
export class CannotLaunch extends Error {}
