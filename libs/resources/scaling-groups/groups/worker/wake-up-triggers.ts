import { Injectable } from '@nestjs/common';
import { Handles } from '#platform';
import { Ledger } from '#reconcile';
import { INSTANCES_CHANGED } from '#resources/instances';
import { CLIENT_HELD } from '#resources/load-balancers';
import { GroupScaler } from '../../decisions/group-scaler.js';
import { MembersStore } from '../../members/members.store.js';
import { GROUP } from '../group.entity.js';
import { GroupsStore } from '../groups.store.js';

/** Makes a group act at once when one of its members changes, or its balancer holds a client. */
@Injectable()
export class WakeUpTriggers {
  constructor(
    private readonly ledger: Ledger,
    private readonly groups: GroupsStore,
    private readonly members: MembersStore,
    private readonly scaler: GroupScaler,
  ) {}

  @Handles(INSTANCES_CHANGED)
  async remindGroupsOf(instanceIds: string[]): Promise<void> {
    await this.ledger.remind(GROUP, await this.members.groupIdsOf(instanceIds));
  }

  @Handles(CLIENT_HELD)
  async scaleFromZero(loadBalancerId: string): Promise<void> {
    const groups = await this.groups.markWokenBehind(loadBalancerId);
    for (const group of groups.filter(({ desiredCount }) => desiredCount === 0)) {
      await this.scaler.setCount(group, 1, 'request', 'Its balancer is holding a client.');
    }
  }
}
