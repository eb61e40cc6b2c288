import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import { Listed, OutlivesTenant } from '#platform';
import { JobExecution, workKind } from '#reconcile';

export const IMAGE_PULL = workKind('image-pull', 'pull', { mayGiveUp: true, isTransfer: true });
export const IMAGE_BUILD = workKind('image-build', 'pull', { mayGiveUp: false, isTransfer: true });

/**
 * A pull that is under way or waits for a slot. All work that needs this image with this login
 * shares the pull. For a system image, which is never pulled, the row stands for its build.
 */
@Entity('image_pulls')
@OutlivesTenant()
@Unique(['hostId', 'image', 'loginDigest'])
export class ImagePull extends Listed {
  @Column('uuid') hostId!: string;
  @Column('text') image!: string;
  /** Empty for a pull without a login. */
  @Column('text') loginDigest!: string;
  @Column('bytea', { nullable: true }) sealedLogin!: Buffer | null;
  /** The tenant that asked first. */
  @Column('uuid', { nullable: true }) tenantId!: string | null;
  /** Why the last attempt did not finish the pull. */
  @Column('text', { nullable: true }) statusReason!: string | null;
}

/** Work that waits for a pull. The row outlives a failed pull, until the work has read the failure. */
@Entity('image_pull_waiters')
export class PullWaiter {
  @ForeignKey(() => JobExecution, { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') entryId!: string;
  @PrimaryColumn('uuid') hostId!: string;
  @PrimaryColumn('text') image!: string;
  @PrimaryColumn('text') loginDigest!: string;
  @Index() @Column('uuid') pullId!: string;
  @Column('uuid', { nullable: true }) tenantId!: string | null;
  @Column('text', { nullable: true }) failure!: string | null;
}
