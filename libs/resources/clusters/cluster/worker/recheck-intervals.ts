import { MINUTE_MS, SECOND_MS } from '#platform';

// How long a cluster's reconciler waits before its next run.

/** While something is in progress. */
export const BUSY_RECHECK_MS = 250;
export const SETTLED_RECHECK_MS = SECOND_MS;
export const FAILED_RECHECK_MS = 5 * SECOND_MS;
/** After an image could not be pulled. */
export const IMAGE_RETRY_MS = MINUTE_MS;
