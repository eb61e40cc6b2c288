import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { BYTES_PER_MB, DAY_MS, HOUR_MS, MINUTE_MS } from '#platform';
import type { StoredBlob } from '#platform';
import { Log } from './log.entity.js';

/** A segment takes no more lines once it has this much text. */
export const SEGMENT_BYTES = 4 * BYTES_PER_MB;

/** By level, the age at which segments are merged into one of the next level, however small they are. */
export const MERGE_AFTER_MS = [MINUTE_MS, HOUR_MS, DAY_MS];
export const LAST_LEVEL = MERGE_AFTER_MS.length;

/**
 * Consecutive lines of a log, compressed. A new segment has level 0, and holds its data in its row, so
 * that it commits together with whatever says that these lines were copied. All others are blobs.
 */
@Entity('log_segments')
@Index(['tenantId', 'lastAt'])
@Index(['level', 'logId'], { where: `level < ${LAST_LEVEL}` })
export class LogSegment {
  @ForeignKey(() => Log) @PrimaryColumn('uuid') logId!: string;
  /** The number after that of its last line. */
  @PrimaryColumn('bigint') endLine!: number;
  @Column('bigint') firstLine!: number;
  @Column('uuid') tenantId!: string;
  /** The times of its earliest and its latest line, rounded down to the millisecond. */
  @Column('timestamptz') firstAt!: Date;
  @Column('timestamptz') lastAt!: Date;
  /** The numbers of the containers that wrote it. */
  @Column('jsonb') sources!: number[];
  @Column('integer') textBytes!: number;
  @Column('integer') storedBytes!: number;
  @Column('smallint') level!: number;
  @Column('bytea', { nullable: true }) data!: Buffer | null;
  @Column('jsonb', { nullable: true }) blob!: StoredBlob | null;
  @Column('timestamptz') createdAt!: Date;
}
