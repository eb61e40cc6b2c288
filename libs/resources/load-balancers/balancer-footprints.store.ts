import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database, groupBy, Handles } from '#platform';
import { FOOTPRINTS, ofTenant, subjectOf } from '#resources/model';
import type { Footprint } from '#resources/model';
import { LoadBalancer } from './load-balancer.entity.js';
import { Target } from './target.entity.js';

@Injectable()
export class BalancerFootprintsStore {
  constructor(private readonly db: Database) {}

  @Handles(FOOTPRINTS)
  async footprint(tenantId?: string): Promise<Footprint> {
    const living = { ...ofTenant(tenantId), deletedAt: IsNull(), status: 'ACTIVE' as const };
    const balancers = await this.db.unscoped(LoadBalancer).findBy(living);
    const healthy = { ...ofTenant(tenantId), removedAt: IsNull(), health: 'healthy' as const };
    const targets = groupBy(await this.db.unscoped(Target).findBy(healthy), ({ lbId }) => lbId);
    return {
      stops: balancers.map((lb) => ({
        subject: subjectOf('load balancer', lb),
        hostId: lb.hostId,
        effect: 'interrupted',
        reason: 'Its proxy runs there.',
        replacements: [{ cpus: 0, memoryMb: 0, vpcId: lb.vpcId }],
      })),
      balancers: balancers.map((lb) => ({
        subject: subjectOf('load balancer', lb),
        instanceIds: (targets.get(lb.id) ?? []).map(({ instanceId }) => instanceId),
      })),
    };
  }
}
