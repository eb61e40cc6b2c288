import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { LogType } from './log-types.js';

/** The output of one resource, whose id it has. It outlives that resource. */
@Entity('logs')
@Index(['tenantId', 'lowerName'])
export class Log {
  @PrimaryColumn('uuid') id!: string;
  @Column('uuid') tenantId!: string;
  @Column('text') type!: LogType;
  @Column('text') name!: string;
  @Column('text') lowerName!: string;
  /** Lines are numbered from 0 as they are stored. This is the number of the next. */
  @Column('bigint', { default: 0 }) endLine!: number;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}

export type LogOwner = Pick<Log, 'id' | 'tenantId' | 'type' | 'name'>;
