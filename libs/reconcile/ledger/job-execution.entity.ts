import { Column, Entity, Index, Unique } from 'typeorm';
import { Listed, OutlivesTenant } from '#platform';
import type { QueueName, WorkKind } from '../work-kind.js';

/** SQL for when a resource's work is due. The result is null while a worker holds the lease. */
export const dueAtSql = ({ name }: WorkKind, resourceId: string): string =>
  `SELECT job.due_at FROM job_executions job
   WHERE job.resource_id = ${resourceId} AND job.kind = '${name}' AND job.lease_owner IS NULL`;

/**
 * The ledger: one row for each resource and kind of work, from the first request until the resource
 * is gone.
 */
@Entity('job_executions')
@OutlivesTenant()
@Unique(['resourceId', 'kind'])
@Index(['position'])
@Index(['tenantId', 'dueAt'], { where: 'due_at IS NOT NULL' })
export class JobExecution extends Listed {
  @Column('text') kind!: string;
  @Column('uuid') resourceId!: string;
  @Column('uuid', { nullable: true }) tenantId!: string | null;
  /** The host that the work mostly acts on, and whose slots it takes. */
  @Column('uuid', { nullable: true }) hostId!: string | null;
  /** The queue whose slot the next run takes. */
  @Column('text') queue!: QueueName;
  /** The request that last changed what is wanted, for the worker's log. */
  @Column('text', { nullable: true }) requestId!: string | null;
  /** The trace context of that request. */
  @Column('text', { nullable: true }) traceparent!: string | null;

  /** Counts requests for work. */
  @Column('bigint', { default: 1 }) generation!: number;
  /** The latest generation that a run began with and finished. */
  @Column('bigint', { default: 0 }) settledGeneration!: number;
  /** Another run was asked for, because of possible drift, since the current run began. */
  @Column('boolean', { default: false }) nudged!: boolean;
  /** Stays in the past during a run, so that work is due again as soon as a lease lapses. */
  @Index({ where: 'due_at IS NOT NULL' })
  @Column('timestamptz', { nullable: true })
  dueAt!: Date | null;
  /** Since when the reconciler has been answering `again`. */
  @Column('timestamptz', { nullable: true }) waitingSince!: Date | null;

  @Column('text', { nullable: true }) leaseOwner!: string | null;
  @Column('timestamptz', { nullable: true }) leasedAt!: Date | null;
  @Column('timestamptz', { nullable: true }) leaseExpiresAt!: Date | null;
  @Column('bigint', { default: 0 }) fencingToken!: number;

  /** Failures in a row. */
  @Column('integer', { default: 0 }) attempts!: number;
  /** Runs in a row that met an outage. */
  @Column('integer', { default: 0 }) outages!: number;
  /** Runs in a row that never ended, since their worker was lost. */
  @Column('integer', { default: 0 }) interruptions!: number;
  /** Why the last run did not settle. */
  @Column('text', { nullable: true }) reason!: string | null;
  /**
   * When work that is never given up used up its attempts or its deadline. Only a run that is done
   * clears this.
   */
  @Index({ where: 'failing_since IS NOT NULL' })
  @Column('timestamptz', { nullable: true })
  failingSince!: Date | null;
  @Index({ where: 'dead_at IS NOT NULL' })
  @Column('timestamptz', { nullable: true })
  deadAt!: Date | null;
}
