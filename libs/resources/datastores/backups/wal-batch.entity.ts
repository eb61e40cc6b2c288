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
  /**
   * This batch and the earlier ones of its archive generation hold every commit up to this time,
   * and one after it.
   */
  @Column('timestamptz', { nullable: true }) through!: Date | null;
  /**
   * Which transactions had ended by `through`. While this is unchanged, there is nothing to
   * archive.
   */
  @Column('text', { nullable: true }) activity!: string | null;
}

export const walFolderOf = (setId: string): string => `wal/${setId}`;
