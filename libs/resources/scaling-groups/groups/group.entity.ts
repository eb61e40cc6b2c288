import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Resource, UniqueName } from '#platform';
import { workKind } from '#reconcile';
import { LoadBalancer } from '#resources/load-balancers';
import { FreshnessColumn, Provisioned } from '#resources/model';
import type { Freshness } from '#resources/model';
import type { Template } from '../templates/template.js';

/** The work has no deadline, since a group must keep healing. Each member has its own. */
export const GROUP = workKind('scaling-group', 'autoscaler', {
  mayGiveUp: false,
  deadlineMs: Infinity,
});
export const MAX_MEMBERS = 1000;

/** The limits and timeouts for launching and removing members, under the API's field names. */
export interface Pacing {
  max_surge_percent: number;
  min_ready_seconds: number;
  start_timeout_seconds: number;
  unready_timeout_seconds: number;
  stop_grace_seconds: number;
  hold_seconds: number;
}

export const CONDITION_TYPES = [
  'QuotaExceeded',
  'CapacityExceeded',
  'LaunchFailing',
  'RolloutHalted',
  'BalancerUnavailable',
  'MembersProtected',
  'MembersRestarting',
] as const;

/** Something that keeps a group from reaching its desired state. */
export interface GroupCondition {
  type: (typeof CONDITION_TYPES)[number];
  message: string;
}

/** The failed launches from the current template. A new template resets them. */
export interface LaunchFailures {
  failureCount: number;
  lastFailureAt: Date | null;
  lastFailure: string | null;
  /** Why the rollout has stopped, if it has. */
  haltReason: string | null;
}

export const NO_LAUNCH_FAILURES: LaunchFailures = {
  failureCount: 0,
  lastFailureAt: null,
  lastFailure: null,
  haltReason: null,
};

@Entity('scaling_groups')
@UniqueName('scaling_groups')
@Resource({ type: 'scaling group', permission: 'asg:read' })
export class ScalingGroup extends Provisioned implements LaunchFailures {
  // The desired state.
  @Column('text') name!: string;
  /** False for a deployment that was never given bounds. Its maximum then grows with its count. */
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
  /** The count to return to when no schedule or request raises it and no metric decides. */
  @Column('integer') baselineCount!: number;
  /** When the group's load balancer last held a client because no member was up. */
  @Column('timestamptz', { nullable: true }) wokenAt!: Date | null;
  @Column('timestamptz', { nullable: true }) lastScaledAt!: Date | null;
  /** Counts changes by users, for `If-Match`. */
  @Column('integer', { default: 1 }) version!: number;

  // The observed state.
  /** The last template from which a member has been ready. A halted rollout falls back on it. */
  @Column('jsonb', { nullable: true }) provenTemplate!: Template | null;
  @Column('integer', { default: 0 }) failureCount!: number;
  @Column('timestamptz', { nullable: true }) lastFailureAt!: Date | null;
  @Column('text', { nullable: true }) lastFailure!: string | null;
  @Column('text', { nullable: true }) haltReason!: string | null;
  /** At the last reconcile, the group had exactly the members that were desired then. */
  @Column('boolean', { default: false }) isConverged!: boolean;
  @Column('jsonb', { default: [] }) conditions!: GroupCondition[];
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

type TemplateState = Pick<ScalingGroup, 'template' | 'provenTemplate' | 'haltReason'>;

/**
 * The template that new members are launched from. A halted rollout falls back on the last one that
 * worked.
 */
export const activeTemplate = ({ template, provenTemplate, haltReason }: TemplateState): Template =>
  (haltReason !== null && provenTemplate) || template;
