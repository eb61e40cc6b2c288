import { Column, Entity } from 'typeorm';
import { Owned, Resource, UniqueName } from '#platform';
import type { Hook } from '#platform';
import type { GitRepository } from '#resources/builds';
import type { PipelineConfigDto } from './config/config.dto.js';

export const PIPELINE_STATUSES = ['ACTIVE', 'PAUSED', 'DELETED'] as const;
/** Called when a pipeline is deleted, or no longer has `previews`. */
export const PREVIEWS_ENDED: Hook<[pipelineId: string]> = { name: 'previews ended' };
export const WEBHOOK_SECRET_PLACE = 'webhook secret';

/** Everything that decides what a run does. Other resources are referred to by id. */
export interface PipelineDefinition extends GitRepository {
  branch: string;
  vpcId: string;
  config: PipelineConfigDto;
  /** Who last saved the definition, and their permissions at that time. Builds and rollouts run with these. */
  author: { userId: string; permissions: string[] };
}

@Entity('pipelines')
@UniqueName('pipelines')
@Resource({ type: 'pipeline', permission: 'pipeline:read' })
export class Pipeline extends Owned {
  @Column('text') name!: string;
  @Column('jsonb') definition!: PipelineDefinition;
  /** Encrypted with the pipeline's data key. */
  @Column('bytea', { nullable: true }) sealedWebhookSecret!: Buffer | null;
  @Column('text') status!: 'ACTIVE' | 'PAUSED';
  /** Set while a deleted pipeline's last run is being stopped. */
  @Column('timestamptz', { nullable: true }) deletedAt!: Date | null;
  @Column('integer') version!: number;
  @Column('integer') lastRunNumber!: number;
}

export const statusOf = ({ deletedAt, status }: Pipeline): (typeof PIPELINE_STATUSES)[number] =>
  deletedAt ? 'DELETED' : status;
