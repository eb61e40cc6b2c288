/** What was asked for cannot be had: an unknown image, say. The message is for the tenant. */
export class CannotLaunch extends Error {}
