import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Listed } from '#platform';
import type { StoredBlob } from '#platform';
import { ReplicaSet } from '../replica-set.entity.js';

/** Archived WAL segments, each in gzip, as one tar file under the replica set's data key. */
@Entity('wal_batches')
@Index(['setId', 'position'])
export class WalBatch extends Listed {
  @ForeignKey(() => ReplicaSet) @Column('uuid') setId!: string;
  @Column('integer') archiveGeneration!: number;
  @Column('jsonb') blob!: StoredBlob;
  @Column('bigint') contentBytes!: number;
  /** With those before it in its archiveGeneration, it holds every commit up to this time and one after. */
  @Column('timestamptz', { nullable: true }) through!: Date | null;
  /** Which transactions had ended by then. While that stays the same, there is nothing to archive. */
  @Column('text', { nullable: true }) activity!: string | null;
}

export const walFolderOf = (setId: string): string => `wal/${setId}`;
