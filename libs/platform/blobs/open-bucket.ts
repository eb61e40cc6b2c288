import type { Bucket, S3Access } from './bucket.js';
import { DirectoryBucket } from './directory-bucket.js';

/**
 * AWS's SDK is slow to load, so it is imported only for a bucket.
 * @param location is a directory, or `s3://bucket/prefix`.
 */
export async function openBucket(location: string, access: S3Access): Promise<Bucket> {
  return location.startsWith('s3://')
    ? new (await import('./s3-bucket.js')).S3Bucket(location, access)
    : new DirectoryBucket(location);
}
