import { Column, Entity, Index } from 'typeorm';
import { Resource } from '#platform';
import type { StoredBlob } from '#platform';
import { workKind } from '#reconcile';
import { FreshnessColumn, Provisioned } from '#resources/model';
import type { Assessment, Freshness } from '#resources/model';

export const SNAPSHOT = workKind('snapshot', 'transfer', { mayGiveUp: true, isTransfer: true });
export const VERIFY_SNAPSHOT = workKind('snapshot-verify', 'transfer', {
  mayGiveUp: true,
  isTransfer: true,
});
/** Has each source's newest snapshot verified in turn. The resource is the installation. */
export const VERIFY_SCHEDULE = workKind('verify-schedule', 'maintenance', { mayGiveUp: false });

export const SNAPSHOT_STATUSES = ['CREATING', 'AVAILABLE', 'DELETING', 'ERROR'] as const;

export const VERIFICATION_STATUSES = ['PENDING', 'PASSED', 'FAILED'] as const;

/** What a database's snapshot must remember, since the database may be long gone. */
export interface DatabaseSource {
  kind: 'database' | 'cache';
  id: string;
  name: string;
  engine: string;
  version: string;
  tier: string;
  /** The database's name inside the server. */
  databaseName: string;
  /** The generation of archived WAL that can be replayed on this snapshot. */
  archiveGeneration?: number;
  /** Where in that generation's log the snapshot ends. */
  logEnd?: { branch: number; position: number };
  maxMemoryMb?: number | null;
}

/** What a database held when it was copied: a digest or a count for each part, by the part's name. */
export type ContentDigests = Record<string, string>;

interface Verification {
  status: (typeof VERIFICATION_STATUSES)[number];
  finding: string;
  at: string;
}

@Entity('snapshots')
@Index(['id'], { where: `verification ->> 'status' <> 'PASSED'` })
@Resource({ type: 'snapshot', permission: 'snapshot:read' })
export class Snapshot extends Provisioned {
  /** The volume may be long gone. A shared database has none. */
  @Index() @Column('uuid', { nullable: true }) volumeId!: string | null;
  @Column('text', { nullable: true }) volumeName!: string | null;
  /** The replica set, for a snapshot of a database or a cache. */
  @Index() @Column('uuid', { nullable: true }) sourceId!: string | null;
  @Column('jsonb', { nullable: true }) source!: DatabaseSource | null;
  @Column('timestamptz', { nullable: true }) expiresAt!: Date | null;
  /** The source's key. With a key, the snapshot's contents are encrypted. */
  @Column('text', { nullable: true }) kmsKeyId!: string | null;
  @Column('integer') sizeGb!: number;
  @Column('text', { nullable: true }) description!: string | null;

  @Column('text', { default: 'CREATING' }) status!: 'CREATING' | 'AVAILABLE' | 'ERROR';
  /** How many times a copy of the source has begun. */
  @Column('integer', { default: 0 }) tries!: number;
  /** A POSIX tar archive of the volume's files, compressed with zstd, or an engine's own backup. */
  @Column('jsonb', { nullable: true }) blob!: StoredBlob | null;
  /** The length of the contents before they were stored. Null means the blob's length. */
  @Column('bigint', { nullable: true }) contentBytes!: number | null;
  /**
   * What verification compares a trial restore with. The value can be large, so it is not selected
   * by default.
   */
  @Column('jsonb', { nullable: true, select: false }) digests?: ContentDigests | null;
  @Column('timestamptz', { nullable: true }) completedAt!: Date | null;
  @Column('jsonb', { nullable: true }) verification!: Verification | null;
  @FreshnessColumn(SNAPSHOT) freshness?: Freshness | null;
}

export const statusOf = ({ deletedAt, status }: Snapshot): (typeof SNAPSHOT_STATUSES)[number] =>
  deletedAt ? 'DELETING' : status;

export function healthOf({ status, statusReason: reason, verification }: Snapshot): Assessment {
  if (status !== 'AVAILABLE')
    return { health: status === 'ERROR' ? 'failed' : 'progressing', reason };
  if (verification?.status === 'PENDING')
    return { health: 'progressing', reason: 'It is being verified.' };
  if (verification?.status === 'FAILED')
    return { health: 'degraded', reason: verification.finding };
  return { health: 'healthy', reason };
}

export const folderOf = ({ id }: Snapshot): string => `snapshots/${id}`;

export function damageOf({ id, volumeName, source }: Snapshot, what: string): string {
  const origin = `the ${source?.kind ?? 'volume'} ${JSON.stringify(source?.name ?? volumeName)}`;
  return `The snapshot ${id} of ${origin} is damaged: ${what}.`;
}
