import { assertStorable, quote } from '#platform';
import type { Description } from './object.entity.js';
import { Refusal } from './refusal.js';

export const MAX_KEY_BYTES = 1024;
const MAX_DESCRIPTION_BYTES = 4096;
/** They stand where a bucket does in the paths of other routes. */
const RESERVED = ['buckets', 'versions', 'multipart', 'presign', 'presigned'];
const DESCRIBING = /^(content-(type|encoding|language|disposition)|cache-control|expires)$/;

/** Continues the sentence that "name" begins, or is undefined for a good one. */
export function bucketNameFault(name: string): string | undefined {
  if (RESERVED.includes(name)) return `cannot be any of ${RESERVED.join(', ')}`;
  if (/^[a-z\d][a-z\d.-]{1,61}[a-z\d]$/.test(name) && !name.includes('..')) return undefined;
  return `must be 3 to 63 lower-case letters and digits, with - or a single . between them, not ${quote(name)}`;
}

/** A key is any text, and is kept exactly. */
export function checkedKey(key: string): string {
  assertStorable(key, 'The key');
  if (key === '') throw new Refusal('InvalidArgument', 'The key must not be empty.');
  const bytes = Buffer.byteLength(key);
  if (bytes <= MAX_KEY_BYTES) return key;
  const message = `The key has ${bytes} bytes in UTF-8, and the limit is ${MAX_KEY_BYTES}.`;
  throw new Refusal('KeyTooLongError', message);
}

/** What follows `depth` segments of a URL's path. The router would drop a last slash. */
export function restOf(url: string, depth: number): string {
  const [path = ''] = url.split('?', 1);
  try {
    return decodeURIComponent(
      path
        .split('/')
        .slice(depth + 1)
        .join('/'),
    );
  } catch {
    throw new Refusal('InvalidArgument', 'The path must be UTF-8, in percent-encoding.');
  }
}

export const pathOf = (key: string): string => key.split('/').map(encodeURIComponent).join('/');

export function descriptionIn(headers: Record<string, unknown>): Description {
  const description: Description = { 'content-type': 'application/octet-stream' };
  for (const [name, given] of Object.entries(headers)) {
    if (typeof given !== 'string' || !(DESCRIBING.test(name) || name.startsWith('x-amz-meta-')))
      continue;
    // That one tells how the request was framed, and nothing of the object.
    const value = name === 'content-encoding' ? given.replace(/,? *aws-chunked *,?/, '') : given;
    if (value || name.startsWith('x-')) description[name] = checkedHeader(name, value.trim());
  }
  if (Object.entries(description).flat().join('').length <= MAX_DESCRIPTION_BYTES)
    return description;
  const message = `An object's metadata and headers may have ${MAX_DESCRIPTION_BYTES} bytes in all.`;
  throw new Refusal('MetadataTooLarge', message);
}

export function checkedHeader(name: string, value: string): string {
  if (/^[\w!#$%&'*+.^`|~-]+$/.test(name) && /^[\t -~\x80-\xff]*$/.test(value)) return value;
  throw new Refusal('InvalidArgument', `${quote(name)} has a character that no header can hold.`);
}
