import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned } from '#platform';
import type { StoredBlob } from '#platform';
import { Cluster } from '../cluster/cluster.entity.js';

export const BACKUP_STATUSES = ['pending', 'available', 'failed'] as const;

export interface BackupContent {
  /** Encrypted with the cluster's data key. */
  blob: StoredBlob;
  /** The address of the control node that the backup was taken on. */
  address: string;
  version: string;
  /** The generation of the credentials that the saved state accepts. */
  generation: number;
}

@Entity('cluster_backups')
export class ClusterBackup extends Owned {
  @Index() @ForeignKey(() => Cluster) @Column('uuid') clusterId!: string;
  @Column('text') source!: 'manual' | 'schedule' | 'upgrade';
  @Column('text') status!: (typeof BACKUP_STATUSES)[number];
  @Column('text', { nullable: true }) statusReason!: string | null;
  @Column('jsonb', { nullable: true }) content!: BackupContent | null;
}
