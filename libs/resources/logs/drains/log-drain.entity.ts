import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { Resource, UniqueName } from '#platform';
import { workKind } from '#reconcile';
import { FreshnessColumn, Provisioned } from '#resources/model';
import type { Freshness } from '#resources/model';
import type { LogType } from '../log-types.js';
import { Log } from '../log.entity.js';

export const LOG_DRAIN = workKind('log-drain', 'delivery', { mayGiveUp: false });

export const TARGET_PLACE = 'target';

export interface DrainTarget {
  url: string;
  headers: Record<string, string>;
}

/** Sends a tenant's new lines to an OTLP endpoint. */
@Entity('log_drains')
@UniqueName('log_drains')
@Resource({ type: 'log drain', permission: 'log:read' })
export class LogDrain extends Provisioned {
  @Column('text') name!: string;
  /** The URL without its password and its query, and the names of the headers. */
  @Column('text') shownUrl!: string;
  @Column('text', { array: true }) headerNames!: string[];
  /** A `DrainTarget`, sealed under the drain's data key. */
  @Column('bytea') sealedTarget!: Buffer;
  @Column('text', { array: true }) types!: LogType[];

  @Column('bigint', { default: 0 }) sentLines!: number;
  /** The lines that the endpoint refused for good, or that expired before they were sent. */
  @Column('bigint', { default: 0 }) droppedLines!: number;
  @Column('timestamptz', { nullable: true }) lastSentAt!: Date | null;
  @FreshnessColumn(LOG_DRAIN) freshness?: Freshness | null;
}

/** How far a drain has sent one log. Without a row, it has sent nothing of it. */
@Entity('log_drain_positions')
export class DrainPosition {
  @ForeignKey(() => LogDrain, { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') drainId!: string;
  @Index() @ForeignKey(() => Log, { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') logId!: string;
  @Column('bigint') nextLine!: number;
  @Column('timestamptz') updatedAt!: Date;
}
