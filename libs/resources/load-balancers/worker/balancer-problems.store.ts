import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { healthProblemsOf, observe, PROBLEMS, subjectOf, whereTroubled } from '#resources/model';
import type { Problem } from '#resources/model';
import { healthOf } from '../load-balancer-health.js';
import { LoadBalancer } from '../load-balancer.entity.js';
import { Target } from '../target.entity.js';

/** One that has had neither a target nor a request is still being set up. */
const TROUBLED = whereTroubled(
  `status = 'ERROR' OR target_counts ? 'unhealthy'
   OR (target_counts = '{}' AND hold_seconds = 0 AND request_count > 0)`,
);

@Injectable()
export class BalancerProblemsStore {
  constructor(private readonly db: Database) {}

  @Handles(PROBLEMS)
  async find(watchedIds: string[]): Promise<Problem[]> {
    const balancers = await this.db.prepared.find(LoadBalancer, TROUBLED, [watchedIds]);
    if (balancers.length === 0) return [];
    const unhealthy = await this.db.prepared.find(
      Target,
      "WHERE lb_id = ANY($1) AND health = 'unhealthy'",
      [balancers.map(({ id }) => id)],
    );
    return balancers.flatMap((lb) => {
      const observed = observe(lb, healthOf(lb));
      const targets = unhealthy.filter(({ lbId }) => lbId === lb.id);
      return healthProblemsOf(subjectOf('load balancer', lb), observed, {
        isDown: observed.health === 'failed' || !lb.targetCounts.healthy,
        causeIds: [lb.hostId, lb.vpcId, ...targets.map(({ instanceId }) => instanceId)],
      });
    });
  }
}
