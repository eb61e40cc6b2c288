import { Column, Entity, Index } from 'typeorm';
import { Owned } from '#platform';
import { workKind } from '#reconcile';

/** Emptying a deleted bucket takes as long as it is large. */
export const BUCKET = workKind('bucket', 'maintenance', { mayGiveUp: false, deadlineMs: Infinity });

@Entity('buckets')
export class Bucket extends Owned {
  /** Unique among all tenants, since a public bucket is found by it alone. */
  @Index({ unique: true, where: 'deleted_at IS NULL' }) @Column('text') name!: string;
  @Column('boolean') isPublic!: boolean;
  /** As in S3, once it has been on it can only be suspended. */
  @Column('text', { default: 'off' }) versioning!: 'off' | 'enabled' | 'suspended';
  /** Of every version and unfinished part. Both change only under this row's lock, with what they count. */
  @Column('bigint', { default: 0 }) usedBytes!: number;
  @Column('bigint', { default: 0 }) versionCount!: number;
  @Column('timestamptz', { nullable: true }) deletedAt!: Date | null;
}
