import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Listed, Owned, Retained } from '#platform';
import { workKind } from '#reconcile';
import type { LogExcerpt } from '#resources/instances';
import { FreshnessColumn } from '#resources/model';
import type { Freshness } from '#resources/model';
import { ScalingGroup } from '../groups/group.entity.js';

/** The work has no deadline of its own, since each job has a timeout. */
export const JOB = workKind('job', 'provision', { mayGiveUp: false, deadlineMs: Infinity });
export const JOB_STATUSES = ['PENDING', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELED'] as const;
export const JOB_CAUSES = ['request', 'release', 'cron'] as const;

export const outputTopic = (jobId: string): string => `job-output:${jobId}`;

/** A command that runs once, to its end, in an instance from a group's template. */
@Entity('jobs')
@Index(['groupId', 'position'])
@Retained(30, 'finished_at')
export class Job extends Owned {
  @ForeignKey(() => ScalingGroup, { onDelete: 'CASCADE' }) @Column('uuid') groupId!: string;
  @Column('text') cause!: (typeof JOB_CAUSES)[number];
  @Column('text', { array: true }) cmd!: string[];
  @Column('integer') templateNumber!: number;
  @Column('integer') timeoutSeconds!: number;
  /** The instance is deleted in the transaction that ends the job. */
  @Index() @Column('uuid') instanceId!: string;
  @Column('boolean', { default: false }) isCanceled!: boolean;

  @Column('text', { default: 'PENDING' }) status!: (typeof JOB_STATUSES)[number];
  @Column('text', { nullable: true }) statusReason!: string | null;
  @Column('integer', { nullable: true }) exitCode!: number | null;
  @Index() @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
  /** How far the container's log has been copied. */
  @Column('jsonb', { nullable: true }) outputCursor!: NonNullable<LogExcerpt['cursor']> | null;
  @Column('integer', { default: 0 }) outputBytes!: number;
  @FreshnessColumn(JOB) freshness?: Freshness | null;
}

/** A piece of a job's output. */
@Entity('job_output')
@Index(['jobId', 'position'])
export class OutputChunk extends Listed {
  @ForeignKey(() => Job, { onDelete: 'CASCADE' }) @Column('uuid') jobId!: string;
  @Column('text') content!: string;
}
