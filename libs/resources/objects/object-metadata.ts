import { quote } from '#platform';
import type { ObjectMetadata } from './object.entity.js';
import { StorageError } from './storage-error.js';

const MAX_METADATA_BYTES = 4096;
const STORED_HEADERS = /^(content-(type|encoding|language|disposition)|cache-control|expires)$/;

/** The request's headers that are stored with an object, and that a download repeats. */
export function metadataIn(headers: Record<string, unknown>): ObjectMetadata {
  const metadata: ObjectMetadata = { 'content-type': 'application/octet-stream' };
  for (const [name, given] of Object.entries(headers)) {
    if (typeof given !== 'string' || !(STORED_HEADERS.test(name) || name.startsWith('x-amz-meta-')))
      continue;
    // `aws-chunked` tells how the request was framed, and says nothing about the object.
    const value = name === 'content-encoding' ? given.replace(/,? *aws-chunked *,?/, '') : given;
    if (value || name.startsWith('x-')) metadata[name] = checkedHeader(name, value.trim());
  }
  if (Object.entries(metadata).flat().join('').length <= MAX_METADATA_BYTES) return metadata;
  const message = `An object's metadata and headers may have ${MAX_METADATA_BYTES} bytes in all.`;
  throw new StorageError('MetadataTooLarge', message);
}

export function checkedHeader(name: string, value: string): string {
  if (/^[\w!#$%&'*+.^`|~-]+$/.test(name) && /^[\t -~\x80-\xff]*$/.test(value)) return value;
  throw new StorageError(
    'InvalidArgument',
    `${quote(name)} has a character that no header can hold.`,
  );
}
