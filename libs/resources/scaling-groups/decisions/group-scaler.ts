import { Injectable } from '@nestjs/common';
import { Database, pageOf } from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import { History } from '#resources/history';
import { outcomeOf } from '#scaling';
import { Decision } from './decision.entity.js';
import type { Cause } from './decision.entity.js';
import { GROUP, ScalingGroup } from '../groups/group.entity.js';

type Sized = Pick<
  ScalingGroup,
  'id' | 'tenantId' | 'userId' | 'name' | 'version' | 'desiredCount' | 'generation'
>;
type Grounds = Pick<Decision, 'cause' | 'recommended' | 'limitedBy' | 'metrics' | 'explanation'>;

/** The one way in which a group's desired count changes, so each change has its decision. */
@Injectable()
export class Sizer {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly history: History,
  ) {}

  /**
   * Call it in a transaction. False if the group is no longer as it was read.
   * @param isLasting it also rests at this count.
   */
  async resize(group: Sized, count: number, grounds: Grounds, isLasting = false): Promise<boolean> {
    const { id, name, version, desiredCount: before } = group;
    const [changed] = await this.db.query<{ generation: number }>(
      `UPDATE scaling_groups SET
         desired_count = $4, resting_count = CASE WHEN $5 THEN $4 ELSE resting_count END,
         generation = generation + 1, work_error = NULL, last_scaled_at = now(), updated_at = now()
       WHERE id = $1 AND version = $2 AND desired_count = $3 RETURNING generation`,
      [id, version, before, count, isLasting],
    );
    if (!changed) return false;
    Object.assign(group, changed, { desiredCount: count });
    const decision = { ...grounds, groupId: id, fromCount: before, toCount: count };
    await this.db.unscoped(Decision).insert(decision);
    const metadata = { name, from: before, to: count, cause: grounds.cause };
    await this.history.event('scaling_group.scaled', group, metadata);
    await this.ledger.request(GROUP, group);
    return true;
  }

  /** For a change that no metric has a part in. */
  order(group: Sized, count: number, cause: Cause, why: string): Promise<boolean> {
    const explanation = [why, outcomeOf(group.desiredCount, count)];
    return this.resize(group, count, {
      cause,
      explanation,
      recommended: null,
      limitedBy: null,
      metrics: [],
    });
  }

  /** For a user's change to a locked group. Without a count, it is brought within the bounds. */
  async bound(group: ScalingGroup, min: number, max: number, given?: number) {
    const within = (count: number) => Math.min(Math.max(count, min), max);
    const restingCount = given ?? within(group.restingCount);
    await this.db
      .owned(ScalingGroup, 'scaling group')
      .update(group, { minInstances: min, maxInstances: max, restingCount });
    const count = given ?? within(group.desiredCount);
    const why =
      given === undefined ? `A user set its bounds to ${min} and ${max}.` : 'A user set it.';
    if (count !== group.desiredCount) await this.order(group, count, 'user', why);
  }

  decisionsOf({ id: groupId }: ScalingGroup, query: PageQuery): Promise<Page<Decision>> {
    return pageOf(this.db.unscoped(Decision), query, { where: { groupId }, newestFirst: true });
  }
}
