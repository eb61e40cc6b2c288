import { Column, Entity, Index, IsNull } from 'typeorm';
import { Resource, UniqueName } from '#platform';
import { workKind } from '#reconcile';
import { FreshnessColumn, ON_ITS_HOST, Provisioned } from '#resources/model';
import type { Freshness } from '#resources/model';

export const VOLUME = workKind('volume', 'provision', { mayGiveUp: false });
export const VOLUME_STATUSES = ['CREATING', 'AVAILABLE', 'IN-USE', 'DELETING', 'ERROR'] as const;

@Entity('volumes')
@UniqueName('volumes')
@Resource({ type: 'volume', permission: 'volume:read' })
export class Volume extends Provisioned {
  // What is wanted.
  @Column('text') name!: string;
  @Column('integer') sizeGb!: number;
  @Index() @Column('uuid') hostId!: string;
  /** Until it has been, it is empty, and moves to the host of the instance that it is given to. */
  @Column('boolean', { default: true }) hasBeenUsed!: boolean;
  /** Those that it has moved from, and that may still have a disk of it. */
  @Column('uuid', { array: true, default: '{}' }) formerHostIds!: string[];
  /** What wraps its data key, if it is to be encrypted. */
  @Column('text', { nullable: true }) kmsKeyId!: string | null;
  /** `abandoned`: it could not be made or filled, and holds no disk or quota. */
  @Column('text', { default: 'present' }) wanted!: 'present' | 'abandoned';
  /** It is of no use until a restore has filled it. */
  @Column('boolean', { default: false }) awaitsData!: boolean;

  // Who has it. A request begins an attachment or its end, and the holder's worker completes it.
  @Index() @Column('uuid', { nullable: true }) holderId!: string | null;
  /** Its holder is a database or a cache, for as long as it lasts. */
  @Column('boolean', { default: false }) isManaged!: boolean;
  @Column('text', { nullable: true }) mountPath!: string | null;
  @Column('text', { nullable: true }) attachment!: 'attaching' | 'attached' | 'detaching' | null;

  // What was last observed.
  /** Null until its disk is made. */
  @Column('integer', { nullable: true }) madeSizeGb!: number | null;
  @Column('boolean', { default: false }) isSizeEnforced!: boolean;
  /** Its disk has been made, and its files were seen to be under its key. */
  @Column('boolean', { default: false }) isEncrypted!: boolean;
  @Column('text', { nullable: true }) backendPath!: string | null;
  /** False asks its reconciler to mount it and check it. */
  @Column('boolean', { default: false }) isOnline!: boolean;
  @Column('bigint', { nullable: true }) usedBytes!: number | null;
  @Column('boolean', { default: false }) hasFailed!: boolean;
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

/** True while it waits to grow, which it can only once no container runs on it. */
export const needsRelease = ({ isEncrypted, madeSizeGb, sizeGb, hasFailed }: Volume): boolean =>
  isEncrypted && madeSizeGb !== sizeGb && !hasFailed;
