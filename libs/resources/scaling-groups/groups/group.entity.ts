import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Resource, UniqueName } from '#platform';
import { workKind } from '#reconcile';
import { LoadBalancer } from '#resources/load-balancers';
import { FreshnessColumn, Provisioned } from '#resources/model';
import type { Freshness } from '#resources/model';
import type { Template } from '../templates/template.js';

/** It has no deadline, since a group must go on healing. Each member has its own. */
export const GROUP = workKind('scaling-group', 'autoscaler', {
  mayGiveUp: false,
  deadlineMs: Infinity,
});
export const MAX_MEMBERS = 1000;

/** How members come and go, under the names that the API uses. */
export interface Pacing {
  max_surge_percent: number;
  min_ready_seconds: number;
  start_timeout_seconds: number;
  unready_timeout_seconds: number;
  stop_grace_seconds: number;
  hold_seconds: number;
}

export const CONDITION_TYPES = [
  ...(['QuotaExceeded', 'CapacityExceeded', 'LaunchFailing', 'RolloutHalted'] as const),
  ...(['BalancerUnavailable', 'MembersProtected', 'MembersRestarting'] as const),
];

/** Something that keeps a group from being as it is wanted. */
export interface Obstacle {
  type: (typeof CONDITION_TYPES)[number];
  message: string;
}

/** What launching from the present template has led to. A new template begins afresh. */
export interface LaunchRecord {
  failureCount: number;
  lastFailureAt: Date | null;
  lastFailure: string | null;
  /** Why the rollout has stopped, if it has. */
  haltReason: string | null;
}

export const FRESH_START: LaunchRecord = {
  failureCount: 0,
  lastFailureAt: null,
  lastFailure: null,
  haltReason: null,
};

@Entity('scaling_groups')
@UniqueName('scaling_groups')
@Resource({ type: 'scaling group', permission: 'asg:read' })
export class ScalingGroup extends Provisioned implements LaunchRecord {
  // What is wanted.
  @Column('text') name!: string;
  /** Until it is given some, a deployment's maximum only follows its count. */
  @Column('boolean') hasOwnBounds!: boolean;
  @Index() @Column('uuid') vpcId!: string;
  @Index()
  @ForeignKey(() => LoadBalancer, { onDelete: 'SET NULL' })
  @Column('uuid', { nullable: true })
  loadBalancerId!: string | null;
  @Column('jsonb') template!: Template;
  @Column('jsonb') pacing!: Pacing;
  @Column('integer') minInstances!: number;
  @Column('integer') maxInstances!: number;
  @Column('integer') desiredCount!: number;
  /** What it goes back to when a schedule or a request no longer raises it, and no metric decides. */
  @Column('integer') restingCount!: number;
  /** When its balancer last held a client. */
  @Column('timestamptz', { nullable: true }) wokenAt!: Date | null;
  @Column('timestamptz', { nullable: true }) lastScaledAt!: Date | null;
  /** Counts changes by users, for `If-Match`. */
  @Column('integer', { default: 1 }) version!: number;

  // What was last observed.
  /** The last template from which a member has been ready. A halted rollout falls back on it. */
  @Column('jsonb', { nullable: true }) provenTemplate!: Template | null;
  @Column('integer', { default: 0 }) failureCount!: number;
  @Column('timestamptz', { nullable: true }) lastFailureAt!: Date | null;
  @Column('text', { nullable: true }) lastFailure!: string | null;
  @Column('text', { nullable: true }) haltReason!: string | null;
  /** At the last look, it had just the members that were wanted then. */
  @Column('boolean', { default: false }) isConverged!: boolean;
  @Column('jsonb', { default: [] }) obstacles!: Obstacle[];
  @Column('integer', { default: 0 }) runningCount!: number;
  @Column('integer', { default: 0 }) readyCount!: number;
  /** Members that were ready, and are not now. */
  @Column('integer', { default: 0 }) unreadyCount!: number;
  @Column('integer', { default: 0 }) outdatedCount!: number;
  /** From a launch until its member is ready, averaged with more weight on the latest. */
  @Column('double precision', { nullable: true }) startupSeconds!: number | null;
  @FreshnessColumn(GROUP) freshness?: Freshness | null;
}

export const isSteady = ({ isConverged, generation, settledGeneration }: ScalingGroup): boolean =>
  isConverged && settledGeneration >= generation;

type Templates = Pick<ScalingGroup, 'template' | 'provenTemplate' | 'haltReason'>;

/** What new members are launched from. A halted rollout falls back on the last that worked. */
export const activeTemplate = ({ template, provenTemplate, haltReason }: Templates): Template =>
  (haltReason !== null && provenTemplate) || template;
