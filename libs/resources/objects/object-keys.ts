import { assertStorable } from '#platform';
import { StorageError } from './storage-error.js';

export const MAX_KEY_BYTES = 1024;

/** A key can be any text, and is stored exactly as given. */
export function checkedKey(key: string): string {
  assertStorable(key, 'The key');
  if (key === '') throw new StorageError('InvalidArgument', 'The key must not be empty.');
  const bytes = Buffer.byteLength(key);
  if (bytes <= MAX_KEY_BYTES) return key;
  const message = `The key has ${bytes} bytes in UTF-8, and the limit is ${MAX_KEY_BYTES}.`;
  throw new StorageError('KeyTooLongError', message);
}

/**
 * What follows `depth` segments of a URL's path. The router's parameter would drop a last slash.
 */
export function pathAfter(url: string, depth: number): string {
  const path = url.replace(/\?.*/s, '');
  try {
    return decodeURIComponent(
      path
        .split('/')
        .slice(depth + 1)
        .join('/'),
    );
  } catch {
    throw new StorageError('InvalidArgument', 'The path must be UTF-8, in percent-encoding.');
  }
}

export const encodeKey = (key: string): string => key.split('/').map(encodeURIComponent).join('/');
