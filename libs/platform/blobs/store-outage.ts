import { codeOf, Outage } from '../errors/errors.js';
import { log } from '../ops/log.js';
import { MINUTE_MS } from '../units/time.js';

const CAUSES = [
  [/^(ENOSPC|EDQUOT|QuotaExceeded|XMinioStorageFull)$/, 'its disk is full'],
  [/^EROFS$/, 'it is read-only'],
  [/^(EACCES|EPERM|AccessDenied|InvalidAccessKeyId|SignatureDoesNotMatch)$/, 'it refuses access'],
  [
    /^(ECONN|ETIMEDOUT|EPIPE|EHOSTUNREACH|ENETUNREACH|ENOTFOUND|EAI_|TimeoutError)/,
    'it is not answering',
  ],
] as const;

let lastLogged = { code: '', atMs: -Infinity };

/**
 * Tenants read this message. The store's own error, with its paths and hosts, goes only to the log.
 */
export function throwStoreOutage(err: unknown): never {
  const code = codeOf(err) ?? (err instanceof Error ? err.name : 'Error');
  if (code !== lastLogged.code || performance.now() - lastLogged.atMs > MINUTE_MS) {
    log.warn({ err }, 'the blob store failed');
    lastLogged = { code, atMs: performance.now() };
  }
  const why = CAUSES.find(([pattern]) => pattern.test(code))?.[1] ?? `it failed with ${code}`;
  throw new Outage(`The blob store cannot be used: ${why}.`, { cause: err });
}
