import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { BYTES_PER_GB, Owned } from '#platform';
import type { StoredBlob } from '#platform';
import { Bucket } from './buckets/bucket.entity.js';
import type { Checksum } from './checksums.js';

/** The largest body of one request, which is an object or a part of one. */
export const MAX_BODY_BYTES = 5 * BYTES_PER_GB;

/** The headers that are stored with an object and that a download repeats, by lower-case name. */
export type ObjectMetadata = Record<string, string>;

/** One version of an object, or a delete marker, which hides the versions before it. */
@Entity('objects')
@Index(['bucketId', 'key', 'versionId'], { unique: true })
@Index(['bucketId', 'key'], { unique: true, where: 'is_latest' })
@Index(['bucketId', 'key', 'position'])
export class StoredObject extends Owned {
  @ForeignKey(() => Bucket) @Column('uuid') bucketId!: string;
  /** Keys sort by their bytes, as in S3. */
  @Column({ type: 'text', collation: 'C' }) key!: string;
  /** Empty for the version that was put while versioning was not on. */
  @Column('text') versionId!: string;
  @Column('boolean') isLatest!: boolean;
  @Column('boolean') isMarker!: boolean;
  @Column('jsonb') metadata!: ObjectMetadata;

  /** The object's bytes are these blobs, one after another. */
  @Column('jsonb') blobs!: StoredBlob[];
  @Column('bigint') sizeBytes!: number;
  /** As in S3: the MD5, or for a multipart object the MD5 of the parts' MD5s and their number. */
  @Column('text') etag!: string;
  /** Null for a multipart object from S3, whose bytes were never read from start to end. */
  @Column('text', { nullable: true }) sha256!: string | null;
  /** The checksum that an S3 client sent with the object. */
  @Column('jsonb', { nullable: true }) checksum!: Checksum | null;
}

export type Content = Pick<StoredObject, 'blobs' | 'sizeBytes' | 'etag' | 'sha256' | 'checksum'>;
export type ListedObject = Omit<StoredObject, 'blobs'>;
