import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { QueueName } from '../work-kind.js';

/** Requests a resource's work on a cron schedule. */
@Entity('schedules')
export class Schedule {
  @PrimaryColumn('uuid') resourceId!: string;
  @PrimaryColumn('text') kind!: string;
  @Column('text') queue!: QueueName;
  @Column('uuid', { nullable: true }) tenantId!: string | null;
  @Column('text') cron!: string;
  @Column('text') timezone!: string;
  /** Null once the expression has no future occurrence. */
  @Index() @Column('timestamptz', { nullable: true }) nextAt!: Date | null;
}
