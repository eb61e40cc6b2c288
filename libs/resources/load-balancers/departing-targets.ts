import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database, Handles } from '#platform';
import { Ledger } from '#reconcile';
import { INSTANCE_DELETED, INSTANCE_HAS_TRAFFIC } from '#resources/instances';
import { BALANCER, LoadBalancer } from './load-balancer.entity.js';
import { Target } from './target.entity.js';

/** Takes a deleted instance out of its balancers. */
@Injectable()
export class DepartingTargets {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
  ) {}

  @Handles(INSTANCE_DELETED)
  async drain(instanceId: string): Promise<void> {
    const targets = this.db.unscoped(Target);
    for (const { id, lbId, tenantId } of await targets.findBy({ instanceId })) {
      const { affected } = await this.db
        .unscoped(LoadBalancer)
        .increment({ id: lbId }, 'version', 1);
      await targets.update({ id, removedAt: IsNull() }, { removedAt: new Date() });
      if (affected) await this.ledger.request(BALANCER, { id: lbId, tenantId });
    }
  }

  @Handles(INSTANCE_HAS_TRAFFIC)
  isTarget(instanceId: string): Promise<boolean> {
    return this.db.unscoped(Target).existsBy({ instanceId });
  }
}
