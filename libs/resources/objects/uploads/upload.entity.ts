import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { Owned } from '#platform';
import { Bucket } from '../buckets/bucket.entity.js';
import type { Content, ObjectMetadata } from '../object.entity.js';

export const MAX_PARTS = 10_000;

/** A multipart upload that has been neither completed nor aborted. */
@Entity('uploads')
@Index(['bucketId', 'key'])
export class Upload extends Owned {
  @ForeignKey(() => Bucket) @Column('uuid') bucketId!: string;
  @Column({ type: 'text', collation: 'C' }) key!: string;
  @Column('jsonb') metadata!: ObjectMetadata;
  /** When the upload is aborted automatically. Each new part postpones this. */
  @Index() @Column('timestamptz') abandonedAt!: Date;
}

@Entity('upload_parts')
export class UploadPart {
  @ForeignKey(() => Upload) @PrimaryColumn('uuid') uploadId!: string;
  @PrimaryColumn('integer') number!: number;
  @Column('jsonb') content!: Content;
  @Column('timestamptz') createdAt!: Date;
}
