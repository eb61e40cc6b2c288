import { quote } from '#platform';

/** Other routes have these words where a bucket's name would be in the path. */
const RESERVED = ['buckets', 'versions', 'multipart', 'presign', 'presigned'];

/** Continues the sentence that "name" begins, or is undefined for a valid name. */
export function bucketNameFault(name: string): string | undefined {
  if (RESERVED.includes(name)) return `cannot be any of ${RESERVED.join(', ')}`;
  if (/^[a-z\d][a-z\d.-]{1,61}[a-z\d]$/.test(name) && !name.includes('..')) return undefined;
  return `must be 3 to 63 lower-case letters and digits, with - or a single . between them, not ${quote(name)}`;
}
