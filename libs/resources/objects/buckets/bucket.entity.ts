import { Column, Entity, Index } from 'typeorm';
import { BlocksTenantDeletion, Owned } from '#platform';
import { workKind } from '#reconcile';

/** Emptying a deleted bucket has no deadline, since it takes longer the more the bucket holds. */
export const BUCKET = workKind('bucket', 'maintenance', { mayGiveUp: false, deadlineMs: Infinity });

@Entity('buckets')
@BlocksTenantDeletion('bucket')
export class Bucket extends Owned {
  /** Unique among all tenants, since a public bucket is found by its name alone. */
  @Index({ unique: true, where: 'deleted_at IS NULL' }) @Column('text') name!: string;
  @Column('boolean') isPublic!: boolean;
  /** As in S3, versioning that has been enabled can only be suspended, and never be off again. */
  @Column('text', { default: 'off' }) versioning!: 'off' | 'enabled' | 'suspended';
  /**
   * Both count every version, and the bytes also count unfinished parts. They change only under
   * this row's lock, in the same transaction as what they count.
   */
  @Column('bigint', { default: 0 }) usedBytes!: number;
  @Column('bigint', { default: 0 }) versionCount!: number;
  @Column('timestamptz', { nullable: true }) deletedAt!: Date | null;
}
