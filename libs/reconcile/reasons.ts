const MAX_REASON_LENGTH = 1000;

/** How Node ends the message of a failed call on a file: `EACCES: permission denied, open '/a/b'`. */
const FILES_OF_NODE = /\b(E[A-Z]+: [^,']+), [a-z]+ '[^']*'( -> '[^']*')?/g;
/** A path on a host that leads into the data of Docker or containerd, wherever that is kept. */
const PATH_OF_ENGINE =
  /(?<![\w:/.-])(\/[\w.@+-]+)+\/(overlay2|cloudyard-disks|volumes\/(cloudyard-|[\da-f]{64})|containers\/[\da-f]{64}|io\.containerd\.|(docker|containerd)\.sock|tmp\/GetImageBlob)[\w./@+-]*/g;

/**
 * Makes a reason fit for a tenant to read. Reasons quote engines, registries and the system, whose
 * words may hold anything. The log has the error whole.
 */
export const storable = (reason: string): string =>
  reason
    .slice(0, 2 * MAX_REASON_LENGTH)
    .replace(/\p{Cc}+/gu, ' ')
    .replace(FILES_OF_NODE, '$1')
    .replace(PATH_OF_ENGINE, '(a path on the host)')
    .slice(0, MAX_REASON_LENGTH)
    .trim();
