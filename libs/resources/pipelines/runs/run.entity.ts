import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned, Resource, Retained } from '#platform';
import { workKind } from '#reconcile';
import type { Assessment } from '#resources/model';
import { Pipeline } from '../pipeline.entity.js';
import type { Recipe } from '../pipeline.entity.js';

/** The ledger gives it no deadline, since a run has its own. */
export const RUN = workKind('pipeline-run', 'pipeline', { mayGiveUp: true, deadlineMs: Infinity });

export const RUN_STATUSES = ['QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELED'] as const;
export const TRIGGER_TYPES = ['MANUAL', 'WEBHOOK'] as const;
export const HISTORY_DAYS = 30;

export interface Ending {
  status: 'SUCCEEDED' | 'FAILED' | 'CANCELED';
  reason: string | null;
}

/** Rung when a run has more log, or has ended. */
export const logTopic = (runId: string): string => `pipeline-log:${runId}`;

@Entity('pipeline_runs')
@Retained(HISTORY_DAYS, 'finished_at')
@Index(['pipelineId', 'position'])
@Index(['pipelineId'], { unique: true, where: "status = 'RUNNING'" })
@Resource({ type: 'run', permission: 'pipeline:read' })
export class PipelineRun extends Owned {
  @ForeignKey(() => Pipeline, { onDelete: 'CASCADE' }) @Column('uuid') pipelineId!: string;
  @Column('integer') number!: number;
  /** The pipeline's when the run was asked for. Later changes do not reach it. */
  @Column('jsonb') recipe!: Recipe;
  /** As it was asked for, which may be empty or short, until the checkout has found it. */
  @Column('text') commitHash!: string;
  @Column('text') triggerType!: (typeof TRIGGER_TYPES)[number];
  @Column('uuid', { nullable: true }) rerunOf!: string | null;
  /** How it is to end, once what is under way has been stopped. */
  @Column('jsonb', { nullable: true }) stop!: Ending | null;

  /** Where its workspace and all its steps are, once it has started. */
  @Column('uuid', { nullable: true }) hostId!: string | null;

  @Column('text') status!: (typeof RUN_STATUSES)[number];
  @Column('text', { nullable: true }) statusReason!: string | null;
  @Column('timestamptz', { nullable: true }) startedAt!: Date | null;
  @Index() @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
}

/** Under which what an unfinished run needs is among its pipeline's dependencies. */
export const purposeOf = ({ id }: PipelineRun): string => `run ${id}`;

export function healthOf({ status, statusReason: reason, finishedAt }: PipelineRun): Assessment {
  if (!finishedAt) return { health: 'progressing', reason };
  if (status === 'SUCCEEDED') return { health: 'healthy', reason };
  const error = reason ?? `The run is ${status}.`;
  return { health: status === 'CANCELED' ? 'stopped' : 'failed', reason, error };
}
