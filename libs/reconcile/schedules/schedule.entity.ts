import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { QueueName } from '../work-kind.js';

/** Asks for a resource's work again and again. */
@Entity('schedules')
export class Schedule {
  @PrimaryColumn('uuid') resourceId!: string;
  @PrimaryColumn('text') kind!: string;
  @Column('text') queue!: QueueName;
  @Column('uuid', { nullable: true }) tenantId!: string | null;
  @Column('text') cron!: string;
  @Column('text') timezone!: string;
  /** Null once the expression has no time left. */
  @Index() @Column('timestamptz', { nullable: true }) nextAt!: Date | null;
}
