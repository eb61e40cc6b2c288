import { Column, Entity, Index, IsNull } from 'typeorm';
import { Resource, UniqueName } from '#platform';
import { workKind } from '#reconcile';
import { FreshnessColumn, ON_ITS_HOST, Provisioned } from '#resources/model';
import type { Freshness } from '#resources/model';

export const VOLUME = workKind('volume', 'provision', { mayGiveUp: false });
/** Takes a volume's scheduled snapshots. */
export const VOLUME_BACKUPS = workKind('volume-backups', 'maintenance', { mayGiveUp: false });

export const VOLUME_STATUSES = ['CREATING', 'AVAILABLE', 'IN-USE', 'DELETING', 'ERROR'] as const;

@Entity('volumes')
@UniqueName('volumes')
@Resource({ type: 'volume', permission: 'volume:read' })
export class Volume extends Provisioned {
  // What is wanted.
  @Column('text') name!: string;
  @Column('integer') sizeGb!: number;
  @Index() @Column('uuid') hostId!: string;
  /**
   * Until a volume has been used, it is empty, and moves to the host of the instance that it is
   * attached to.
   */
  @Column('boolean', { default: true }) hasBeenUsed!: boolean;
  /** The hosts that the volume has moved from, and that may still have its disk. */
  @Column('uuid', { array: true, default: '{}' }) formerHostIds!: string[];
  /** The key that wraps the volume's data key, if the volume is to be encrypted. */
  @Column('text', { nullable: true }) kmsKeyId!: string | null;
  /** `abandoned`: the volume could not be created or restored, and holds no disk or quota. */
  @Column('text', { default: 'present' }) wanted!: 'present' | 'abandoned';
  /** The volume cannot be used until a restore has filled it. */
  @Column('boolean', { default: false }) awaitsData!: boolean;

  // The attachment. A request begins an attachment or a detachment, and the holder's reconciler
  // completes it.
  @Index() @Column('uuid', { nullable: true }) holderId!: string | null;
  /** The holder is a database or a cache, for the volume's whole life. */
  @Column('boolean', { default: false }) isManaged!: boolean;
  @Column('text', { nullable: true }) mountPath!: string | null;
  @Column('text', { nullable: true }) attachment!: 'attaching' | 'attached' | 'detaching' | null;

  // What was last observed.
  /** Null until its disk is made. */
  @Column('integer', { nullable: true }) madeSizeGb!: number | null;
  @Column('boolean', { default: false }) isSizeEnforced!: boolean;
  /** The disk has been created, and was seen to be encrypted under the volume's key. */
  @Column('boolean', { default: false }) isEncrypted!: boolean;
  @Column('text', { nullable: true }) backendPath!: string | null;
  /** False asks the reconciler to mount the disk and check it. */
  @Column('boolean', { default: false }) isOnline!: boolean;
  @Column('bigint', { nullable: true }) usedBytes!: number | null;
  @Column('boolean', { default: false }) hasFailed!: boolean;
  // Scheduled snapshots.
  @Column('text', { nullable: true }) backupSchedule!: string | null;
  @Column('integer', { default: 7 }) backupRetentionDays!: number;
  /** After a failure, this is the time of the retry, if that comes before the next scheduled time. */
  @Index({ where: 'next_backup_at IS NOT NULL' })
  @Column('timestamptz', { nullable: true })
  nextBackupAt!: Date | null;
  /** The scheduled snapshot that is being taken. */
  @Column('uuid', { nullable: true }) pendingSnapshotId!: string | null;
  @Column('timestamptz', { nullable: true }) lastBackupAt!: Date | null;
  @Column('timestamptz', { nullable: true }) lastBackupFailureAt!: Date | null;
  /** How many have failed since the last good one. */
  @Column('integer', { default: 0 }) backupFailures!: number;
  @Column('text', { nullable: true }) backupError!: string | null;

  @FreshnessColumn(VOLUME, ON_ITS_HOST) freshness?: Freshness | null;
}

export const NO_DISK = {
  madeSizeGb: null,
  isSizeEnforced: false,
  isEncrypted: false,
  backendPath: null,
  usedBytes: null,
};

export const isWanted = ({ wanted, deletedAt }: Volume): boolean =>
  wanted === 'present' && !deletedAt;

/** `isWanted`, as the condition of a statement. */
export const IS_WANTED = { wanted: 'present', deletedAt: IsNull() } as const;

export const isFilled = (volume: Volume): boolean =>
  isWanted(volume) && volume.madeSizeGb !== null && !volume.awaitsData;

export function statusOf(volume: Volume): (typeof VOLUME_STATUSES)[number] {
  if (volume.deletedAt) return 'DELETING';
  if (volume.hasFailed) return 'ERROR';
  if (!isFilled(volume)) return 'CREATING';
  return volume.holderId ? 'IN-USE' : 'AVAILABLE';
}

/** True while an encrypted volume waits to grow, which it can only while no container runs on it. */
export const needsRelease = ({ isEncrypted, madeSizeGb, sizeGb, hasFailed }: Volume): boolean =>
  isEncrypted && madeSizeGb !== sizeGb && !hasFailed;

/** For a volume of an instance, which always has a mount path. */
export function mountPathOf({ id, mountPath }: Volume): string {
  if (mountPath === null) throw new Error(`The volume ${id} is not attached to an instance`);
  return mountPath;
}
