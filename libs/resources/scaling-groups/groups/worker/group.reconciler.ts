import { Injectable } from '@nestjs/common';
import { ApiError, Database, FOR_NO_KEY_UPDATE, onBehalfOf, wouldChange } from '#platform';
import type { ErrorType } from '#platform';
import { again, gone } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { ResourceReconciler } from '#resources/model';
import { activeTemplate, GROUP, ScalingGroup } from '../group.entity.js';
import type { Obstacle } from '../group.entity.js';
import type { Member } from '../../members/member.entity.js';
import { Templates } from '../../templates/templates.service.js';
import { afterFailure, turnOf } from '../../members/worker/launch-backoff.js';
import type { Turn } from '../../members/worker/launch-backoff.js';
import { Moves } from '../../members/worker/member-actions.js';
import { Occupancy } from '../../members/worker/scale-in-selector.js';
import { planOf } from '../../members/worker/member-plan.js';
import type { Plan } from '../../members/worker/member-plan.js';
import type { Review } from '../../members/worker/member-review.js';
import { RollCall } from '../../members/worker/member-observer.js';
import { summaryOf } from './group-status.js';

/** So that one group's burst leaves the slot to others in between. */
const LAUNCHES_PER_RUN = 10;
const LATEST_STARTUP_WEIGHT = 0.3;

const LIMITS: Partial<Record<ErrorType, Obstacle['type']>> = {
  QUOTA_EXCEEDED: 'QuotaExceeded',
  RESOURCE_LIMIT_EXCEEDED: 'CapacityExceeded',
  PORT_CONFLICT: 'CapacityExceeded',
};

/** What one run knows and has done. */
interface Pass {
  run: Run;
  group: ScalingGroup;
  members: Member[];
  refusals: Obstacle[];
}

const averaged = (mean: number | null, latest: number) =>
  Number((mean === null ? latest : mean + LATEST_STARTUP_WEIGHT * (latest - mean)).toFixed(3));

@Injectable()
export class GroupReconciler extends ResourceReconciler<ScalingGroup> {
  readonly kind = GROUP;
  protected readonly entity = ScalingGroup;

  constructor(
    private readonly db: Database,
    private readonly rollCall: RollCall,
    private readonly occupancy: Occupancy,
    private readonly moves: Moves,
    private readonly templates: Templates,
  ) {
    super();
  }

  private get groups() {
    return this.db.unscoped(ScalingGroup);
  }

  protected converge(group: ScalingGroup, run: Run): Promise<Outcome> {
    return onBehalfOf(group, `scaling group ${group.id}`, () => this.fitMembers(group, run));
  }

  /** A deleted group wants no members, and is gone once it has none. */
  protected tearDown(group: ScalingGroup, run: Run): Promise<Outcome> {
    return this.converge(group, run);
  }

  protected override async showSetback(group: ScalingGroup, setback: Setback): Promise<void> {
    await super.showSetback(group, setback);
    if (group.isConverged) await this.groups.update(group.id, { isConverged: false });
  }

  private async fitMembers(group: ScalingGroup, run: Run): Promise<Outcome> {
    const roll = await this.rollCall.take(group);
    const { reviews, backing } = roll;
    const pass: Pass = { run, group, members: reviews.map(({ member }) => member), refusals: [] };
    const message = reviews.find(({ lackOfRoom }) => lackOfRoom)?.lackOfRoom;
    if (message) pass.refusals.push({ type: 'CapacityExceeded', message });
    await this.join(pass, reviews);
    await roll.record(run);
    if (group.deletedAt && reviews.length === 0) return gone();

    // Before a failed member goes, so that no crash hides its failure.
    if (!(await this.note(pass, turnOf(group, reviews, new Date())))) {
      return again(0, 'It has a new template.');
    }
    const plan = planOf(group, reviews, Date.now());
    await this.retire(pass, plan);
    const launched = await this.launch(pass, Math.min(plan.launches, LAUNCHES_PER_RUN));

    const { seen, outcome } = summaryOf({ ...pass, backing, nowMs: Date.now() });
    seen.startupSeconds = roll.startupSeconds.reduce(averaged, group.startupSeconds);
    if (wouldChange(group, seen)) await run.write(() => this.groups.update(group.id, seen));
    const isMore = launched === LAUNCHES_PER_RUN && plan.launches > launched;
    return isMore ? again(0, seen.statusReason ?? '') : outcome;
  }

  private async join({ run, group, refusals }: Pass, reviews: Review[]): Promise<void> {
    const { loadBalancerId: lbId, deletedAt } = group;
    if (!lbId || deletedAt) return;
    for (const { member } of reviews.filter(({ mustJoin }) => mustJoin)) {
      const refusal = await refusalOf(run.write(() => this.moves.join(lbId, member)));
      const type = refusal && LIMITS[refusal.type];
      // Any other says that the member or the balancer has changed, which the next look sees.
      if (type)
        return void refusals.push({ type, message: `Its balancer is full. ${refusal.message}` });
    }
  }

  private async retire({ run, group }: Pass, { doomed, surplus }: Plan): Promise<void> {
    const retire = async (member: Member, why: string, mayBeSpared: boolean) => {
      if (await run.write(() => this.moves.retire(group, member, why, mayBeSpared))) {
        member.state = 'leaving';
      }
    };
    for (const { review, why } of doomed) await retire(review.member, why, false);
    for (const some of surplus) {
      for (const member of await this.occupancy.idlest(some)) await retire(member, some.why, true);
    }
  }

  /** Resolves to how many were launched. */
  private async launch(pass: Pass, count: number): Promise<number> {
    const { run, group, members, refusals } = pass;
    const template = activeTemplate(group);
    for (let launched = 0; launched < count; launched++) {
      const launching = run.write(() => this.moves.launch(group, template));
      const refusal = await refusalOf(launching.then((member) => members.push(member)));
      if (!refusal) continue;
      const { message } = refusal;
      const type = LIMITS[refusal.type];
      if (type) refusals.push({ type, message });
      else await this.note(pass, afterFailure(group, template.id, message, new Date()));
      return launched;
    }
    return count;
  }

  /** False if the template that it is about has been replaced meanwhile. */
  private async note({ run, group }: Pass, turn: Turn): Promise<boolean> {
    if (Object.keys(turn).length === 0) return true;
    const isNoted = await run.write(async () => {
      const fresh = await this.groups.findOneOrFail({
        where: { id: group.id },
        lock: FOR_NO_KEY_UPDATE,
      });
      if (fresh.template.id !== group.template.id) return false;
      await this.groups.update(group.id, turn);
      if (turn.provenTemplate)
        await this.templates.drop(group, fresh.provenTemplate, turn.provenTemplate);
      if (turn.haltReason && !fresh.haltReason) {
        const metadata = { name: group.name, reason: turn.haltReason };
        await this.history.event('scaling_group.rollout_halted', group, metadata);
      }
      return true;
    });
    if (isNoted) Object.assign(group, turn);
    return isNoted;
  }
}

/** What a user would have been told, had they asked for the same. */
const refusalOf = (move: Promise<unknown>): Promise<ApiError | undefined> =>
  move.then(
    () => undefined,
    (error: unknown) => {
      if (error instanceof ApiError) return error;
      throw error;
    },
  );
