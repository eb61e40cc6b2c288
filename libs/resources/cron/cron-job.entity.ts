import { Column, Entity, Index } from 'typeorm';
import { Owned, Resource, UniqueName } from '#platform';
import { workKind } from '#reconcile';

export const CRON_JOB = workKind('cron-job', 'delivery', { mayGiveUp: false });

export const JOB_STATUSES = ['ACTIVE', 'PAUSED'] as const;

/** A command to run as a job, from the template of the group with this id. */
export interface GroupCommand {
  group: string;
  cmd: string[];
  timeout_seconds: number;
}

@Entity('cron_jobs')
@UniqueName('cron_jobs')
@Resource({ type: 'cron job', permission: 'cron:read' })
export class CronJob extends Owned {
  @Column('text') name!: string;
  @Column('text') schedule!: string;
  @Column('text') timezone!: string;
  /** Empty if the target is a function or a command. */
  @Column('text') targetUrl!: string;
  @Column('uuid', { nullable: true }) targetFunctionId!: string | null;
  @Column('jsonb', { nullable: true }) command!: GroupCommand | null;
  @Column('text') targetMethod!: string;
  @Column('text') targetPayload!: string;
  @Column('integer') timeoutSeconds!: number;
  @Column('text') status!: (typeof JOB_STATUSES)[number];
  @Column('integer') version!: number;
  /** Null while the job is paused. */
  @Index() @Column('timestamptz', { nullable: true }) nextRunAt!: Date | null;
  @Column('timestamptz', { nullable: true }) lastRunAt!: Date | null;
  /** When the request that is under way times out. */
  @Column('timestamptz', { nullable: true }) claimedUntil!: Date | null;
}
