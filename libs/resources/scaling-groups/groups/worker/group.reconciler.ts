import { Injectable } from '@nestjs/common';
import { Database, onBehalfOf, wouldChange } from '#platform';
import type { ErrorType } from '#platform';
import { again, gone } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { ResourceReconciler } from '#resources/model';
import { VariablesWatch } from '../../bindings/worker/variables-watch.js';
import { JobsStore } from '../../jobs/jobs.store.js';
import type { Member } from '../../members/member.entity.js';
import { apiErrorOf } from '../../members/worker/api-errors.js';
import { afterFailure, launchResultsOf } from '../../members/worker/launch-backoff.js';
import { MemberActions } from '../../members/worker/member-actions.js';
import { MemberObserver } from '../../members/worker/member-observer.js';
import { planMembers } from '../../members/worker/member-plan.js';
import type { MemberPlan } from '../../members/worker/member-plan.js';
import type { MemberReview } from '../../members/worker/member-review.js';
import { ScaleInSelector } from '../../members/worker/scale-in-selector.js';
import { RolloutGates } from '../../revisions/worker/rollout-gates.js';
import { RolloutRecorder } from '../../revisions/worker/rollout-recorder.js';
import type { Template } from '../../templates/template.js';
import { activeTemplate, GROUP, ScalingGroup } from '../group.entity.js';
import type { GroupCondition } from '../group.entity.js';
import { groupStatusOf } from './group-status.js';
import type { GroupState } from './group-status.js';

/** After this many launches a run ends, so that one group's burst does not hold a worker slot. */
const LAUNCHES_PER_RUN = 10;
const JOBS_RECHECK_MS = 500;
const LATEST_STARTUP_WEIGHT = 0.3;
/** The errors that mean that a limit was reached, and not that the template is at fault. */
const CONDITION_OF_LIMIT: Partial<Record<ErrorType, GroupCondition['type']>> = {
  QUOTA_EXCEEDED: 'QuotaExceeded',
  RESOURCE_LIMIT_EXCEEDED: 'CapacityExceeded',
  PORT_CONFLICT: 'CapacityExceeded',
};

/** The state of one reconcile. Its steps update `group`, `members` and `refusals` as they act. */
interface GroupContext extends Pick<GroupState, 'group' | 'members' | 'refusals'> {
  run: Run;
}

const movingAverage = (mean: number | null, latest: number) =>
  Number((mean === null ? latest : mean + LATEST_STARTUP_WEIGHT * (latest - mean)).toFixed(3));

/** Observes a group's members, removes and launches some as planned, and writes the status. */
@Injectable()
export class GroupReconciler extends ResourceReconciler<ScalingGroup> {
  readonly kind = GROUP;
  protected readonly entity = ScalingGroup;

  constructor(
    private readonly db: Database,
    private readonly observer: MemberObserver,
    private readonly scaleIn: ScaleInSelector,
    private readonly actions: MemberActions,
    private readonly gates: RolloutGates,
    private readonly rollouts: RolloutRecorder,
    private readonly variables: VariablesWatch,
    private readonly jobs: JobsStore,
  ) {
    super();
  }

  private get groups() {
    return this.db.unscoped(ScalingGroup);
  }

  protected converge(group: ScalingGroup, run: Run): Promise<Outcome> {
    return onBehalfOf(group, `scaling group ${group.id}`, () => this.reconcileMembers(group, run));
  }

  /** A deleted group wants no members, and is gone once it has none. */
  protected tearDown(group: ScalingGroup, run: Run): Promise<Outcome> {
    return this.converge(group, run);
  }

  protected override async showSetback(group: ScalingGroup, setback: Setback): Promise<void> {
    await super.showSetback(group, setback);
    if (group.isConverged) await this.groups.update(group.id, { isConverged: false });
  }

  private async reconcileMembers(group: ScalingGroup, run: Run): Promise<Outcome> {
    const observation = await this.observer.observe(group);
    const { reviews, balancer } = observation;
    const members = reviews.map(({ member }) => member);
    const context: GroupContext = { run, group, members, refusals: [] };
    const message = reviews.find(({ capacityShortage }) => capacityShortage)?.capacityShortage;
    if (message) context.refusals.push({ type: 'CapacityExceeded', message });
    await this.registerTargets(context, reviews);
    await observation.save(run);
    if (group.deletedAt && reviews.length === 0) {
      const isBusy = await this.jobs.hasUnfinished(group.id);
      return isBusy ? again(JOBS_RECHECK_MS, 'Its jobs are being stopped.') : gone();
    }
    const withOldVariables = await this.variables.check(group, members, run);
    for (const review of reviews) review.hasOldVariables = withOldVariables.has(review.member.id);

    // A failure is saved before its member is removed, so that a crash cannot hide the failure.
    const isSaved =
      (await this.rollouts.save(
        run,
        group,
        await this.gates.check(group, observation, run),
        reviews,
      )) &&
      (await this.rollouts.save(run, group, launchResultsOf(group, reviews, new Date()), reviews));
    if (!isSaved) return again(0, 'It has a new template.');
    const plan = planMembers(group, reviews, Date.now());
    await this.removeMembers(context, plan);
    const count = Math.min(plan.launches, LAUNCHES_PER_RUN);
    const launched = await this.launch(context, activeTemplate(group), count);
    if (plan.needsCanary) await this.launch(context, group.template, 1);

    const state = { ...context, withOldVariables, balancer, nowMs: Date.now() };
    const { status, reason, outcome } = groupStatusOf(state);
    const startupSeconds = observation.startupSeconds.reduce(movingAverage, group.startupSeconds);
    const fields = { ...status, startupSeconds };
    if (wouldChange(group, fields)) await run.write(() => this.groups.update(group.id, fields));
    await this.rollouts.saveEnd(run, Object.assign(group, fields));
    const hasMoreToLaunch = launched === LAUNCHES_PER_RUN && plan.launches > launched;
    return hasMoreToLaunch ? again(0, reason) : outcome;
  }

  private async registerTargets({ run, group, refusals }: GroupContext, reviews: MemberReview[]) {
    const { loadBalancerId, deletedAt } = group;
    if (!loadBalancerId || deletedAt) return;
    for (const { member } of reviews.filter(({ needsRegistration }) => needsRegistration)) {
      const error = await apiErrorOf(
        run.write(() => this.actions.register(loadBalancerId, member)),
      );
      const type = error && CONDITION_OF_LIMIT[error.type];
      // Any other error means that the member or the balancer has changed. The next run sees that.
      if (!type) continue;
      refusals.push({ type, message: `Its balancer is full. ${error.message}` });
      return;
    }
  }

  private async removeMembers({ run, group }: GroupContext, plan: MemberPlan): Promise<void> {
    const remove = async (member: Member, reason: string, honorsProtection: boolean) => {
      const isRemoved = await run.write(() =>
        this.actions.remove(group, member, reason, honorsProtection),
      );
      if (isRemoved) member.state = 'leaving';
    };
    for (const { review, reason } of plan.forcedRemovals)
      await remove(review.member, reason, false);
    for (const surplus of plan.surplus) {
      const chosen = await this.scaleIn.leastBusy(surplus);
      for (const member of chosen) await remove(member, surplus.reason, true);
    }
  }

  /** Resolves to how many members were launched. The first refusal ends the launches. */
  private async launch(context: GroupContext, template: Template, count: number): Promise<number> {
    const { run, group, members, refusals } = context;
    for (let launched = 0; launched < count; launched++) {
      const launching = run.write(() => this.actions.launch(group, template));
      const error = await apiErrorOf(launching.then((member) => members.push(member)));
      if (!error) continue;
      const { message } = error;
      const type = CONDITION_OF_LIMIT[error.type];
      if (type) refusals.push({ type, message });
      else
        await this.rollouts.save(run, group, afterFailure(group, template.id, message, new Date()));
      return launched;
    }
    return count;
  }
}
