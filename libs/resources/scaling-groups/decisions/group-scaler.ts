import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { Ledger } from '#reconcile';
import { History } from '#resources/history';
import { outcomeOf } from '#scaling';
import { GROUP, ScalingGroup } from '../groups/group.entity.js';
import { GroupsStore } from '../groups/groups.store.js';
import type { ScalableGroup } from '../groups/groups.store.js';
import { Decision } from './decision.entity.js';
import type { Cause } from './decision.entity.js';
import { DecisionsStore } from './decisions.store.js';

/** Why a group's desired count changes. */
export type ScalingRationale = Pick<
  Decision,
  'cause' | 'recommended' | 'limitedBy' | 'metrics' | 'explanation'
>;

/** Every change of a group's desired count goes through here, so each is recorded as a decision. */
@Injectable()
export class GroupScaler {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly history: History,
    private readonly groups: GroupsStore,
    private readonly decisions: DecisionsStore,
  ) {}

  /**
   * Must run in a transaction. Resolves to false if the group has changed since it was read.
   * @param isBaseline also makes this count the group's `baselineCount`.
   */
  async scale(
    group: ScalableGroup,
    count: number,
    rationale: ScalingRationale,
    isBaseline = false,
  ): Promise<boolean> {
    const { id, name, desiredCount: before } = group;
    const generation = await this.groups.setDesiredCount(group, count, isBaseline);
    if (generation === undefined) return false;
    Object.assign(group, { generation, desiredCount: count });

    await this.decisions.insert({ ...rationale, groupId: id, fromCount: before, toCount: count });
    await this.history.event('scaling_group.scaled', group, {
      name,
      from: before,
      to: count,
      cause: rationale.cause,
      reason: rationale.explanation.join(' '),
    });
    await this.ledger.request(GROUP, group);
    return true;
  }

  /** As `scale`, for a change that is not based on metrics. */
  setCount(group: ScalableGroup, count: number, cause: Cause, reason: string): Promise<boolean> {
    return this.scale(group, count, {
      cause,
      explanation: [reason, outcomeOf(group.desiredCount, count)],
      recommended: null,
      limitedBy: null,
      metrics: [],
    });
  }

  /** Sets a user's bounds on a locked group. Without `requested`, the count is clamped to them. */
  async applyBounds(group: ScalingGroup, min: number, max: number, requested?: number) {
    const clamp = (count: number) => Math.min(Math.max(count, min), max);
    const baselineCount = requested ?? clamp(group.baselineCount);
    await this.db
      .owned(ScalingGroup, 'scaling group')
      .update(group, { minInstances: min, maxInstances: max, baselineCount });
    const count = requested ?? clamp(group.desiredCount);
    const reason =
      requested === undefined ? `A user set its bounds to ${min} and ${max}.` : 'A user set it.';
    if (count !== group.desiredCount) await this.setCount(group, count, 'user', reason);
  }
}
