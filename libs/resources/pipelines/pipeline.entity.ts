import { Column, Entity } from 'typeorm';
import { Owned, Resource, UniqueName } from '#platform';
import type { PipelineConfigDto } from './config/config.dto.js';

export const PIPELINE_STATUSES = ['ACTIVE', 'PAUSED', 'DELETED'] as const;
export const WEBHOOK_SECRET_PLACE = 'webhook secret';

/** All that decides what a run does. What it refers to is named by id. */
export interface Recipe {
  repositoryUrl: string;
  branch: string;
  gitUsername?: string;
  gitTokenSecretId?: string;
  vpcId: string;
  config: PipelineConfigDto;
  /** Who last saved it, and what they held then. Its rollouts are made with no more than that. */
  author: { userId: string; permissions: string[] };
}

@Entity('pipelines')
@UniqueName('pipelines')
@Resource({ type: 'pipeline', permission: 'pipeline:read' })
export class Pipeline extends Owned {
  @Column('text') name!: string;
  @Column('jsonb') recipe!: Recipe;
  /** Under the pipeline's data key. */
  @Column('bytea', { nullable: true }) sealedWebhookSecret!: Buffer | null;
  @Column('text') status!: 'ACTIVE' | 'PAUSED';
  /** Set while its last run is being stopped. */
  @Column('timestamptz', { nullable: true }) deletedAt!: Date | null;
  @Column('integer') version!: number;
  @Column('integer') lastRunNumber!: number;
}

export const statusOf = ({ deletedAt, status }: Pipeline): (typeof PIPELINE_STATUSES)[number] =>
  deletedAt ? 'DELETED' : status;
