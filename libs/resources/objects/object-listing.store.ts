import { Injectable } from '@nestjs/common';
import { assertStorable, Database } from '#platform';
import type { Bucket } from './buckets/bucket.entity.js';
import { MAX_KEY_BYTES } from './object-keys.js';
import type { ListedObject } from './object.entity.js';
import { StorageError } from './storage-error.js';

/** No key holds a NUL, so no other key sorts between a key and that key with this appended. */
const LOWEST_CHARACTER = '\x01';

export interface ListOptions {
  prefix?: string;
  delimiter?: string;
  /** The name of an entry. Only the entries after it are listed. */
  after?: string;
  limit: number;
}

/** An object, or else a prefix that stands for every key that begins with it. */
export interface ListEntry {
  name: string;
  object?: ListedObject;
}

export interface ObjectListing {
  entries: ListEntry[];
  /** `after` for the next page, if there is one. */
  next?: string;
}

export const cursorOf = (name: string): string => Buffer.from(`>${name}`).toString('base64url');

export function entryNameOf(cursor: string | undefined): string | undefined {
  const text = cursor && Buffer.from(cursor, 'base64url').toString();
  if (!text || text.startsWith('>')) return text?.slice(1);
  throw new StorageError('InvalidArgument', 'The cursor must be one that an earlier page gave.');
}

/** The character after the delimiter's last, in the order of UTF-8. */
function successorOfLastCharacter(delimiter: string): string {
  const last = Array.from(delimiter).at(-1)?.codePointAt(0) ?? 0;
  if (last < 0x10ffff) return String.fromCodePoint(last === 0xd7ff ? 0xe000 : last + 1);
  throw new StorageError('InvalidArgument', 'The delimiter cannot end in U+10FFFF.');
}

/** The lowest key that a page can hold. */
function startOf({ prefix = '', delimiter, after = '' }: ListOptions): string {
  if (!after || Buffer.compare(Buffer.from(after), Buffer.from(prefix)) < 0) return prefix;
  const cut = delimiter && after.startsWith(prefix) ? after.indexOf(delimiter, prefix.length) : -1;
  if (!delimiter || cut < 0) return after + LOWEST_CHARACTER;
  return (
    after.slice(0, cut) +
    Array.from(delimiter).slice(0, -1).join('') +
    successorOfLastCharacter(delimiter)
  );
}

/** Each entry costs one index lookup, however many keys a common prefix stands for. */
const LIST_ENTRIES = `
WITH RECURSIVE walk (n, id, name, next) AS (
  SELECT 0, NULL::uuid, NULL::text COLLATE "C", $2::text COLLATE "C"
  UNION ALL
  SELECT n + 1, CASE WHEN folder IS NULL THEN found.id END, coalesce(folder, key),
    coalesce(left(folder, -1) || $5, key || chr(1))
  FROM walk,
    LATERAL (SELECT id, key FROM objects
             WHERE bucket_id = $1 AND is_latest AND NOT is_marker AND key >= walk.next
             ORDER BY key LIMIT 1) found,
    LATERAL (SELECT left(key, length($3) + length($4) - 1 +
               nullif(strpos(substr(key, length($3) + 1), nullif($4, '')), 0)) AS folder) cut
  WHERE starts_with(key, $3) AND n <= $6)
SELECT name, id, tenant_id AS "tenantId", user_id AS "userId", key, version_id AS "versionId",
  is_latest AS "isLatest", is_marker AS "isMarker", metadata, size_bytes AS "sizeBytes", etag,
  sha256, created_at AS "createdAt"
FROM walk LEFT JOIN objects USING (id) WHERE n > 0 ORDER BY n`;

@Injectable()
export class ObjectListingStore {
  constructor(private readonly db: Database) {}

  async list(bucket: Bucket, options: ListOptions): Promise<ObjectListing> {
    const { prefix = '', delimiter = '', after = '', limit } = options;
    assertStorable({ prefix, delimiter, after }, '');
    if ([prefix, delimiter, after].some((text) => Buffer.byteLength(text) > MAX_KEY_BYTES)) {
      const message = `A prefix, a delimiter and a key to start after may each have ${MAX_KEY_BYTES} bytes.`;
      throw new StorageError('InvalidArgument', message);
    }
    const values = [
      bucket.id,
      startOf(options),
      prefix,
      delimiter,
      successorOfLastCharacter(delimiter),
      limit,
    ];
    const rows = await this.db.query<{ name: string } & (ListedObject | { id: null })>(
      LIST_ENTRIES,
      values,
    );
    const entries = rows
      .slice(0, limit)
      .map((row) => ({ name: row.name, object: row.id === null ? undefined : row }));
    return { entries, next: rows.length > limit ? entries.at(-1)?.name : undefined };
  }
}
