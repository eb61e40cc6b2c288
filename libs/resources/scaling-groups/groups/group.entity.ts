import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Resource, UniqueName } from '#platform';
import { workKind } from '#reconcile';
import { LoadBalancer } from '#resources/load-balancers';
import type { ResponseCounts } from '#resources/load-balancers';
import { FreshnessColumn, Provisioned } from '#resources/model';
import type { Freshness } from '#resources/model';
import { hasExclusiveVolumes } from '../templates/template.js';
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
  canary_seconds: number;
}

/** A new template passes its release command and then a canary, before it replaces the members. */
export type RolloutPhase = 'release' | 'canary' | 'members';

/** The one new member that serves beside the old ones, and what each member had answered before. */
export interface Canary {
  memberId: string;
  startedMs: number;
  baseline: Record<string, ResponseCounts>;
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
  /** The last lines from the member or the release command that failed. */
  lastOutput: string | null;
}

export const NO_LAUNCH_FAILURES: LaunchFailures = {
  failureCount: 0,
  lastFailureAt: null,
  lastFailure: null,
  haltReason: null,
  lastOutput: null,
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
  /** The name by which its VPC finds its members. */
  @Column('text', { nullable: true }) dnsName!: string | null;
  /** The keys of its service account, sealed under its data key. */
  @Column('bytea', { nullable: true }) sealedKeys!: Buffer | null;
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
  @Column('text', { nullable: true }) lastOutput!: string | null;
  /** A rollout that halts stays in its phase. */
  @Column('text', { default: 'members' }) rolloutPhase!: RolloutPhase;
  @Column('uuid', { nullable: true }) releaseJobId!: string | null;
  @Column('jsonb', { nullable: true }) canary!: Canary | null;
  /** The status of its latest revision, once that has ended. */
  @Column('text', { nullable: true }) rolloutResult!: 'SUCCEEDED' | 'FAILED' | null;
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

type Rollout = Pick<ScalingGroup, 'template' | 'provenTemplate' | 'haltReason' | 'rolloutPhase'>;

/** Whether members from earlier templates are to be replaced. */
export const isReplacing = ({ haltReason, rolloutPhase }: Rollout): boolean =>
  haltReason === null && rolloutPhase === 'members';

/**
 * The template that new members are launched from. Until a rollout has passed its release command
 * and its canary, and after it has halted, that is the last one that worked.
 */
export const activeTemplate = (group: Rollout): Template =>
  (!isReplacing(group) && group.provenTemplate) || group.template;

/** False for a group whose only template has not passed its release command. */
export const mayLaunch = ({ rolloutPhase, provenTemplate }: Rollout): boolean =>
  rolloutPhase !== 'release' || provenTemplate !== null;

type RolloutPlan = Pick<
  ScalingGroup,
  'template' | 'provenTemplate' | 'pacing' | 'loadBalancerId' | 'desiredCount'
>;

/** A canary needs old members to serve beside, and a balancer that counts their answers. */
export function phaseAfterReleaseOf(group: RolloutPlan): RolloutPhase {
  const { template, provenTemplate, pacing, loadBalancerId, desiredCount } = group;
  const canCompare = provenTemplate && loadBalancerId && desiredCount > 0;
  return pacing.canary_seconds > 0 && canCompare && !hasExclusiveVolumes(template)
    ? 'canary'
    : 'members';
}

export const firstPhaseOf = (group: RolloutPlan): RolloutPhase =>
  group.template.fields.release_command?.length ? 'release' : phaseAfterReleaseOf(group);
