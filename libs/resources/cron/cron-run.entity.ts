import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Listed, Retained } from '#platform';
import { CronJob } from './cron-job.entity.js';

export const RUN_OUTCOMES = ['SUCCESS', 'FAILED', 'SKIPPED'] as const;

/** A run that was a minute late may stand for times that were missed. */
export const IS_FAILED_OR_LATE = `status IN ('FAILED', 'SKIPPED') OR created_at - scheduled_at >= interval '1 minute'`;

/**
 * One scheduled run of a job. It is `RUNNING` before its request is sent, so none is sent twice.
 */
@Entity('cron_runs')
@Retained(30, 'finished_at')
@Index(['jobId', 'position'])
@Index(['finishedAt', 'jobId'], { where: IS_FAILED_OR_LATE })
@Index(['jobId'], { unique: true, where: 'finished_at IS NULL' })
export class CronRun extends Listed {
  @ForeignKey(() => CronJob, { onDelete: 'CASCADE' }) @Column('uuid') jobId!: string;
  @Column('text') status!: 'PENDING' | 'RUNNING' | (typeof RUN_OUTCOMES)[number];
  @Column('timestamptz') scheduledAt!: Date;
  @Column('timestamptz', { nullable: true }) startedAt!: Date | null;
  @Index() @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
  @Column('integer', { default: 0 }) statusCode!: number;
  @Column('text', { default: '' }) response!: string;
  @Column('integer', { default: 0 }) durationMs!: number;
  /** Set if the job's target is a function. */
  @Column('uuid', { nullable: true }) invocationId!: string | null;
  /** Set if the target is a command. */
  @Column('uuid', { nullable: true }) groupJobId!: string | null;
}
