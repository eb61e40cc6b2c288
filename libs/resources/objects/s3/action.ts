import type { Access, Download } from '#platform';
import type { Checksum } from '../checksums.js';
import type { StoredObject } from '../object.entity.js';
import type { S3Request } from './s3-request.js';
import type { Xml } from './xml.js';

export interface S3Response {
  status?: 204;
  headers?: Record<string, string | undefined>;
  xml?: [root: string, content: Xml];
}

export interface Action {
  /** The method, the path and any selecting parameter, as in `POST /bucket/key?uploadId`. */
  route: `${string} /${string}`;
  /** The query parameters that the action accepts. With any other, the request is not served. */
  allowedParams?: string[];
  /**
   * In place of `allowedParams`, only these are refused. Links to an object often add parameters.
   */
  refusedParams?: string[];
  access: Access;
  /**
   * The action changes a bucket itself, so it runs in a transaction, under the usual rate limit.
   */
  isManagement?: boolean;
  /** Clients expect white space while such an action runs, and an error in the body of a 200. */
  isSlow?(request: S3Request): boolean;
  run(request: S3Request): Promise<S3Response | Download>;
}

export const quoted = (etag: string): string => `"${etag}"`;

export const checksumHeader = (checksum: Checksum | null): Record<string, string> =>
  checksum ? { [`x-amz-checksum-${checksum.algorithm}`]: checksum.value } : {};

export const checksumElement = (checksum: Checksum | null): Record<string, string> =>
  checksum ? { [`Checksum${checksum.algorithm.toUpperCase()}`]: checksum.value } : {};

export const versionHeader = (object?: StoredObject): Record<string, string> =>
  object?.versionId ? { 'x-amz-version-id': object.versionId } : {};

/** How a listing writes keys: XML cannot hold every character, so a client may ask for them encoded. */
export function keyEncodingOf({ query }: S3Request) {
  const EncodingType = query.get('encoding-type') === 'url' ? 'url' : undefined;
  const encode = (text?: string) =>
    EncodingType && text ? encodeURIComponent(text).replaceAll('%2F', '/') : text;
  return { EncodingType, encode };
}
