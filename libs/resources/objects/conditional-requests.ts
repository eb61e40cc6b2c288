// The conditions and ranges of RFC 9110.
import { SECOND_MS } from '#platform';
import type { ByteRange } from '#platform';
import { StorageError } from './storage-error.js';

export type Headers = Partial<Record<string, string | string[]>>;

export interface Validators {
  etag: string;
  modifiedAt: Date;
}

const matchesEtag = (tags: string, { etag }: Validators) =>
  tags.split(',').some((tag) => ['*', etag].includes(tag.trim().replace(/^W\/|"/g, '')));

/** Undefined without a date. A date that cannot be parsed counts as none. */
function isNewer({ modifiedAt }: Validators, date?: string): boolean | undefined {
  const sinceMs = date === undefined ? NaN : Date.parse(date);
  return Number.isNaN(sinceMs) ? undefined : modifiedAt.getTime() >= sinceMs + SECOND_MS;
}

const preconditionFailed = (header: string) =>
  new StorageError('PreconditionFailed', `The object is not as ${header} requires.`);

/** Throws if a precondition fails. False if the client's copy is up to date, which is a 304. */
export function needsBody(headers: Headers, object: Validators, prefix = ''): boolean {
  const [match, noneMatch, modified, unmodified] = [
    'match',
    'none-match',
    'modified-since',
    'unmodified-since',
  ].map((name) => headers[`${prefix}if-${name}`]?.toString());
  if (match !== undefined && !matchesEtag(match, object)) throw preconditionFailed('If-Match');
  if (match === undefined && isNewer(object, unmodified))
    throw preconditionFailed('If-Unmodified-Since');
  return noneMatch === undefined
    ? (isNewer(object, modified) ?? true)
    : !matchesEtag(noneMatch, object);
}

/** @param current undefined if the key has no object. */
export function assertReplaceable(headers: Headers, current: Validators | undefined): void {
  const match = headers['if-match']?.toString();
  const noneMatch = headers['if-none-match']?.toString();
  if (match !== undefined && !(current && matchesEtag(match, current)))
    throw preconditionFailed('If-Match');
  if (noneMatch !== undefined && current && matchesEtag(noneMatch, current))
    throw preconditionFailed('If-None-Match');
}

export function satisfiesIfRange(ifRange: string | undefined, object: Validators): boolean {
  if (ifRange === undefined) return true;
  return ifRange === `"${object.etag}"` || ifRange === object.modifiedAt.toUTCString();
}

/**
 * Undefined means the whole object, which is also the answer to several ranges or a malformed one.
 */
export function rangeIn(header: string | undefined, sizeBytes: number): ByteRange | undefined {
  const [, first, last] = /^bytes *= *(\d*) *- *(\d*)$/i.exec(header?.trim() ?? '') ?? [];
  if ((!first && !last) || (first && last && Number(last) < Number(first))) return undefined;
  const start = first ? Number(first) : Math.max(sizeBytes - Number(last), 0);
  const end = first && last ? Math.min(Number(last) + 1, sizeBytes) : sizeBytes;
  if (start < end) return { start, end };
  const message = `The range lies beyond the object, which has ${sizeBytes} bytes.`;
  throw new StorageError('InvalidRange', message, { size_bytes: sizeBytes });
}
