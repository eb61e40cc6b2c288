import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Listed } from '#platform';
import type { StoredBlob } from '#platform';
import { ReplicaSet } from '../replica-set.entity.js';

/** A stretch of archived log, under the replica set's data key: a tar file of WAL segments, or binary log. */
@Entity('wal_batches')
@Index(['setId', 'position'])
export class WalBatch extends Listed {
  @ForeignKey(() => ReplicaSet) @Column('uuid') setId!: string;
  @Column('integer') archiveGeneration!: number;
  /** See `log-history.ts`. */
  @Column('integer', { default: 0 }) branch!: number;
  /** The position in the log at which it ends. A batch by an earlier release has none. */
  @Column('bigint', { nullable: true }) endPosition!: number | null;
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
