import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned, Resource, Retained } from '#platform';
import { workKind } from '#reconcile';
import { FreshnessColumn, ON_ITS_HOST } from '#resources/model';
import type { Assessment, Freshness } from '#resources/model';
import { Pipeline } from '../pipeline.entity.js';
import type { PipelineDefinition } from '../pipeline.entity.js';

/** The ledger sets no deadline, since a run has its own timeout. */
export const RUN = workKind('pipeline-run', 'pipeline', { mayGiveUp: true, deadlineMs: Infinity });

export const RUN_STATUSES = ['QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELED'] as const;
export const TRIGGER_TYPES = ['MANUAL', 'WEBHOOK'] as const;
export const HISTORY_DAYS = 30;

/** How a run or a step ends. */
export interface Completion {
  status: 'SUCCEEDED' | 'FAILED' | 'CANCELED';
  reason: string | null;
}

/** Published when a run has more log output, or has ended. */
export const logTopic = (runId: string): string => `pipeline-log:${runId}`;

@Entity('pipeline_runs')
@Retained(HISTORY_DAYS, 'finished_at')
@Index(['pipelineId', 'position'])
@Index(['pipelineId'], { unique: true, where: "status = 'RUNNING'" })
@Resource({ type: 'run', permission: 'pipeline:read' })
export class PipelineRun extends Owned {
  @ForeignKey(() => Pipeline, { onDelete: 'CASCADE' }) @Column('uuid') pipelineId!: string;
  @Column('integer') number!: number;
  /** The pipeline's definition when the run was requested. Later changes do not affect the run. */
  @Column('jsonb') definition!: PipelineDefinition;
  /**
   * The hash as requested, which may be empty or abbreviated, until the checkout has resolved it.
   */
  @Column('text') commitHash!: string;
  @Column('text') triggerType!: (typeof TRIGGER_TYPES)[number];
  @Column('uuid', { nullable: true }) rerunOf!: string | null;
  /** Set when the run must stop: how it will end, once its steps have been stopped. */
  @Column('jsonb', { nullable: true }) stop!: Completion | null;

  /** The host of the run's workspace and steps, once the run has started. */
  @Column('uuid', { nullable: true }) hostId!: string | null;

  @Column('text') status!: (typeof RUN_STATUSES)[number];
  @Column('text', { nullable: true }) statusReason!: string | null;
  @Column('timestamptz', { nullable: true }) startedAt!: Date | null;
  @Index() @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
  @FreshnessColumn(RUN, ON_ITS_HOST) freshness?: Freshness | null;
}

/**
 * The purpose under which an unfinished run's needs are listed among its pipeline's dependencies.
 */
export const purposeOf = ({ id }: PipelineRun): string => `run ${id}`;

export function healthOf({ status, statusReason: reason, finishedAt }: PipelineRun): Assessment {
  if (!finishedAt) return { health: 'progressing', reason };
  if (status === 'SUCCEEDED') return { health: 'healthy', reason };
  const error = reason ?? `The run is ${status}.`;
  return { health: status === 'CANCELED' ? 'stopped' : 'failed', reason, error };
}
