const MAX_REASON_LENGTH = 1000;

/** How Node ends the message of a failed call on a file: `EACCES: permission denied, open '/a/b'`. */
const FILES_OF_NODE = /\b(E[A-Z]+: [^,']+), [a-z]+ '[^']*'( -> '[^']*')?/g;
/**
 * A path on a host that leads into the data of Docker or containerd, wherever their data directory
 * is.
 */
const PATH_OF_ENGINE =
  /(?<![\w:/.-])(\/[\w.@+-]+)+\/(overlay2|cloudyard-disks|volumes\/(cloudyard-|[\da-f]{64})|containers\/[\da-f]{64}|io\.containerd\.|(docker|containerd)\.sock|tmp\/GetImageBlob)[\w./@+-]*/g;

/**
 * Makes a reason safe for a tenant to read. Reasons quote engines, registries and the operating
 * system, whose messages may contain anything. The log has the whole error.
 */
export const sanitizeReason = (reason: string): string =>
  reason
    .slice(0, 2 * MAX_REASON_LENGTH)
    .replace(/\p{Cc}+/gu, ' ')
    .replace(FILES_OF_NODE, '$1')
    .replace(PATH_OF_ENGINE, '(a path on the host)')
    .slice(0, MAX_REASON_LENGTH)
    .trim();

/** Appends a resource's `statusReason` to a message, if the resource has one. */
export const withReason = (message: string, reason: string | null | undefined): string =>
  reason ? `${message} ${reason}` : message;
