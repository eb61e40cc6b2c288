import { BYTES_PER_MB } from '#platform';

export const MAX_FUNCTIONS = 100;
export const MAX_TRIGGERS = 100;
export const MAX_ZIP_BYTES = 10 * BYTES_PER_MB;
export const MAX_INFLATED_BYTES = 100 * BYTES_PER_MB;
export const MAX_ZIP_ENTRIES = 20_000;
export const MAX_PAYLOAD_BYTES = BYTES_PER_MB;
export const MAX_RESULT_BYTES = BYTES_PER_MB;
/** An invocation that prints more is stopped. */
export const MAX_OUTPUT_BYTES = BYTES_PER_MB;
export const KEPT_LOG_CHARACTERS = 64 * 1024;
/** This also applies to a function that sets no limit. */
export const MAX_CONCURRENCY = 1000;
export const MAX_QUEUE_DEPTH = 10_000;
export const MAX_WAITING_BYTES = 256 * BYTES_PER_MB;
/** How long a synchronous invocation may wait to begin. */
export const START_WITHIN_SECONDS = 30;
/** How many times an asynchronous invocation is started, if its containers keep getting lost. */
export const MAX_ATTEMPTS = 3;
/**
 * The limits of one function's history. Invocations that have just ended stay, since a caller may
 * be waiting for them.
 */
export const KEPT_INVOCATIONS = 10_000;
export const KEPT_INVOCATION_BYTES = 128 * BYTES_PER_MB;
