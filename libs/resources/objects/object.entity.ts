import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { BYTES_PER_GB, Owned } from '#platform';
import type { StoredBlob } from '#platform';
import { Bucket } from './bucket.entity.js';
import type { Checksum } from './checksums.js';

/** Of one request: an object, or a part of one. */
export const MAX_BODY_BYTES = 5 * BYTES_PER_GB;

/** What an uploader says of an object, and a download repeats, by lower-case header name. */
export type Description = Record<string, string>;

/** One version of an object, or the marker that hides those before it. */
@Entity('objects')
@Index(['bucketId', 'key', 'versionId'], { unique: true })
@Index(['bucketId', 'key'], { unique: true, where: 'is_latest' })
@Index(['bucketId', 'key', 'position'])
export class StoredObject extends Owned {
  @ForeignKey(() => Bucket) @Column('uuid') bucketId!: string;
  /** Ordered by its bytes, as in S3. */
  @Column({ type: 'text', collation: 'C' }) key!: string;
  /** Empty for the one that was put while versioning was not on. */
  @Column('text') versionId!: string;
  @Column('boolean') isLatest!: boolean;
  @Column('boolean') isMarker!: boolean;
  @Column('jsonb') description!: Description;

  /** Its bytes, end to end. */
  @Column('jsonb') blobs!: StoredBlob[];
  @Column('bigint') sizeBytes!: number;
  /** S3's: the MD5, or for an object in parts the MD5 of theirs and their number. */
  @Column('text') etag!: string;
  /** Null for an object that came in parts through S3, where nobody has read it end to end. */
  @Column('text', { nullable: true }) sha256!: string | null;
  /** The one that an S3 client sent with it. */
  @Column('jsonb', { nullable: true }) checksum!: Checksum | null;
}

export type Content = Pick<StoredObject, 'blobs' | 'sizeBytes' | 'etag' | 'sha256' | 'checksum'>;
export type ListedObject = Omit<StoredObject, 'blobs'>;
