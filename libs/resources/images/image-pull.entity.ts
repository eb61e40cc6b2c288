import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import { Listed } from '#platform';
import { JobExecution, workKind } from '#reconcile';

export const IMAGE_PULL = workKind('image-pull', 'pull', { mayGiveUp: true, isTransfer: true });

/** A pull that is under way or waits for a slot. All who need that image by that login share it. */
@Entity('image_pulls')
@Unique(['hostId', 'image', 'loginDigest'])
export class ImagePull extends Listed {
  @Column('uuid') hostId!: string;
  @Column('text') image!: string;
  /** Empty for a pull without a login. */
  @Column('text') loginDigest!: string;
  @Column('bytea', { nullable: true }) sealedLogin!: Buffer | null;
  /** Who asked first. */
  @Column('uuid', { nullable: true }) tenantId!: string | null;
  /** Why its last try did not end it. */
  @Column('text', { nullable: true }) statusReason!: string | null;
}

/** Work that waits for a pull. It outlives a pull that fails, until its work has read why. */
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
