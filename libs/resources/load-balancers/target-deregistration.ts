import { Injectable } from '@nestjs/common';
import { Handles } from '#platform';
import { Ledger } from '#reconcile';
import { INSTANCE_DELETED } from '#resources/instances';
import { BALANCER } from './load-balancer.entity.js';
import { LoadBalancersStore } from './load-balancers.store.js';

/** Takes a deleted instance out of its balancers. */
@Injectable()
export class TargetDeregistration {
  constructor(
    private readonly store: LoadBalancersStore,
    private readonly ledger: Ledger,
  ) {}

  @Handles(INSTANCE_DELETED)
  async drain(instanceId: string): Promise<void> {
    for (const { id, lbId, tenantId } of await this.store.targetsOfInstance(instanceId)) {
      const exists = await this.store.incrementVersion(lbId);
      await this.store.markTargetRemoved(id);
      if (exists) await this.ledger.request(BALANCER, { id: lbId, tenantId });
    }
  }
}
