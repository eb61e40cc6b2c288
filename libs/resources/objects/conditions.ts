// The conditions and ranges of RFC 9110.
import { SECOND_MS } from '#platform';
import type { ByteRange } from '#platform';
import { Refusal } from './refusal.js';

export type Headers = Partial<Record<string, string | string[]>>;

export interface Validators {
  etag: string;
  modifiedAt: Date;
}

const lists = (tags: string, { etag }: Validators) =>
  tags.split(',').some((tag) => ['*', etag].includes(tag.trim().replace(/^W\/|"/g, '')));

/** Undefined for a date that cannot be read, which counts as none. */
function isNewer({ modifiedAt }: Validators, date = ''): boolean | undefined {
  const sinceMs = Date.parse(date);
  return Number.isNaN(sinceMs) ? undefined : modifiedAt.getTime() >= sinceMs + SECOND_MS;
}

const failed = (header: string) =>
  new Refusal('PreconditionFailed', `The object is not as ${header} requires.`);

/** Throws if a condition fails. False if the reader's copy is up to date. */
export function isWanted(headers: Headers, object: Validators, prefix = ''): boolean {
  const [match, noneMatch, modified, unmodified] = [
    ...['match', 'none-match', 'modified-since', 'unmodified-since'],
  ].map((name) => headers[`${prefix}if-${name}`]?.toString());
  if (match !== undefined && !lists(match, object)) throw failed('If-Match');
  if (match === undefined && isNewer(object, unmodified)) throw failed('If-Unmodified-Since');
  return noneMatch === undefined ? (isNewer(object, modified) ?? true) : !lists(noneMatch, object);
}

/** @param present undefined if the key has no object. */
export function assertReplaceable(headers: Headers, present: Validators | undefined): void {
  const match = headers['if-match']?.toString();
  const noneMatch = headers['if-none-match']?.toString();
  if (match !== undefined && !(present && lists(match, present))) throw failed('If-Match');
  if (noneMatch !== undefined && present && lists(noneMatch, present))
    throw failed('If-None-Match');
}

export function isStillSame(ifRange: string | undefined, object: Validators): boolean {
  if (ifRange === undefined) return true;
  return ifRange === `"${object.etag}"` || ifRange === object.modifiedAt.toUTCString();
}

/** Undefined for the whole, which is also the answer to several ranges or a malformed one. */
export function rangeIn(header: string | undefined, sizeBytes: number): ByteRange | undefined {
  const [, first, last] = /^bytes *= *(\d*) *- *(\d*)$/i.exec(header?.trim() ?? '') ?? [];
  if ((!first && !last) || (first && last && Number(last) < Number(first))) return undefined;
  const start = first ? Number(first) : Math.max(sizeBytes - Number(last), 0);
  const end = first && last ? Math.min(Number(last) + 1, sizeBytes) : sizeBytes;
  if (start < end) return { start, end };
  const message = `The range lies beyond the object, which has ${sizeBytes} bytes.`;
  throw new Refusal('InvalidRange', message, { size_bytes: sizeBytes });
}
