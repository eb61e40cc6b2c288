import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { addWarning, Database } from '#platform';
import { Ledger } from '#reconcile';
import { TargetRegistration } from '#resources/load-balancers';
import { nextGenerationOf } from '#resources/model';
import { GROUP, ScalingGroup } from './group.entity.js';
import { History } from '#resources/history';

/** The last step of every request that changes a group. */
@Injectable()
export class GroupChanges {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly history: History,
    private readonly registration: TargetRegistration,
  ) {}

  private get groups() {
    return this.db.owned(ScalingGroup, 'scaling group');
  }

  /** Records the change to a locked group in the history, and asks a worker to carry it out. */
  async submit(verb: string, group: ScalingGroup, details: object = {}) {
    const { name, loadBalancerId } = group;
    if (verb !== 'create') await this.groups.update(group, nextGenerationOf(group));
    if (!loadBalancerId && group.pacing.canary_seconds > 0 && verb !== 'delete') {
      addWarning('canary_seconds has no effect, since the group has no load balancer.');
    }
    if (loadBalancerId) await this.updateBalancerHold(loadBalancerId);
    await this.history.record(`scaling_group.${verb}`, group, { name, ...details });
    return this.ledger.change(GROUP, ScalingGroup, group);
  }

  /** A balancer holds clients for the longest `hold_seconds` of the groups behind it. */
  private updateBalancerHold(loadBalancerId: string): Promise<void> {
    return this.registration.setHold(loadBalancerId, async () => {
      const groups = await this.groups.find({ loadBalancerId, deletedAt: IsNull() });
      return Math.max(0, ...groups.map(({ pacing }) => pacing.hold_seconds));
    });
  }
}
