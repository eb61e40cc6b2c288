import { Column, Entity, PrimaryColumn } from 'typeorm';

/**
 * How the backups to one destination are going. A new store or a new public key is a new
 * destination, which has no backup yet.
 */
@Entity('control_backup_statuses')
export class BackupStatus {
  /** A digest of the store's address and the public key. */
  @PrimaryColumn('text') destination!: string;
  @Column('timestamptz', { default: () => 'now()' }) configuredAt!: Date;
  @Column('timestamptz', { nullable: true }) lastTakenAt!: Date | null;
  @Column('bigint', { nullable: true }) lastSizeBytes!: number | null;
  /** The last run failed. Its entry in the ledger says why. */
  @Column('boolean', { default: false }) isFailing!: boolean;
}
