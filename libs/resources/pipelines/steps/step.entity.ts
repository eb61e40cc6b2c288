import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Listed, Resource } from '#platform';
import type { PipelineStepConfigDto } from '../config/config.dto.js';
import { PipelineRun, RUN_STATUSES } from '../runs/run.entity.js';
import type { Completion } from '../runs/run.entity.js';

export const STEP_STATUSES = [...RUN_STATUSES, 'SKIPPED'] as const;

/** The checkout is a step like the others, in a stage of its own before theirs. */
export const CHECKOUT_STAGE = 0;

@Entity('pipeline_steps')
@Index(['runId', 'position'])
@Index(['tenantId'], { where: 'address IS NOT NULL' })
@Resource({ type: 'pipeline step', goesWithTenant: true })
export class Step extends Listed {
  @ForeignKey(() => PipelineRun, { onDelete: 'CASCADE' }) @Column('uuid') runId!: string;
  @Column('uuid') tenantId!: string;
  /** The step's position among all of its run's steps. */
  @Column('integer') number!: number;
  @Column('integer') stageNumber!: number;
  @Column('text') stage!: string;
  @Column('jsonb') spec!: PipelineStepConfigDto;
  @Column('integer') cpus!: number;
  @Column('integer') memoryMb!: number;

  @Column('text', { default: 'QUEUED' }) status!: (typeof STEP_STATUSES)[number];
  @Column('text', { nullable: true }) statusReason!: string | null;
  @Column('boolean', { default: false }) hasImage!: boolean;
  /** While the step has an address in the VPC, it also counts against the quota. */
  @Column('inet', { nullable: true }) address!: string | null;
  /** Recorded before the container starts, so a step that has one never gets another. */
  @Column('text', { nullable: true }) containerId!: string | null;
  /**
   * How the step will end. It is recorded before the container is stopped, so a crash does not lose
   * the reason.
   */
  @Column('jsonb', { nullable: true }) stop!: Completion | null;
  @Column('integer', { nullable: true }) exitCode!: number | null;
  @Column('timestamptz', { nullable: true }) startedAt!: Date | null;
  @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;

  /** How far the container's log has been read. The cursor commits together with what was read. */
  @Column('jsonb', { nullable: true }) logCursor!: { at: string; lines: number } | null;
  /**
   * The end of what was read, if that may be the start of a secret. Encrypted with the pipeline's
   * data key.
   */
  @Column('bytea', { nullable: true }) sealedLogTail!: Buffer | null;
  @Column('integer', { default: 0 }) logBytes!: number;
  @Column('integer', { default: 0 }) logLines!: number;

  /** A build step's build, how far its log has been copied, and its image once it has one. */
  @Column('jsonb', { nullable: true })
  build!: { id: string; logPosition: number; image?: string } | null;
  /** A deploy step's run of its stack, and which of that run's steps are in the log. */
  @Column('jsonb', { nullable: true }) deploy!: { runId: string; logged: number[] } | null;
}

/** Every step but a build, a deploy or a rollout has a container of its own. */
export type ContainerStep = Step & { spec: { image: string } };

export const isContainerStep = (step: Step): step is ContainerStep => Boolean(step.spec.image);

export const isCheckout = ({ stageNumber }: Step): boolean => stageNumber === CHECKOUT_STAGE;

export const titleOf = (step: Step): string =>
  isCheckout(step) ? step.spec.name : `${step.stage}/${step.spec.name}`;
