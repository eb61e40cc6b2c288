import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned } from '#platform';
import type { StoredBlob } from '#platform';
import { Cluster } from '../cluster/cluster.entity.js';

export const BACKUP_STATUSES = ['pending', 'available', 'failed'] as const;

export interface BackupContent {
  /** Under its cluster's data key. */
  blob: StoredBlob;
  /** Of the control node that it came from. */
  address: string;
  version: string;
  /** Of the credentials that its state accepts. */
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
