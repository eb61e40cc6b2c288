import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Database } from '#platform';
import { History } from '#resources/history';
import { LoadBalancer } from '../load-balancer.entity.js';
import { Target } from '../target.entity.js';

const DOWN = { endpoint: null, readAt: null };

/** Records a balancer's observed status. Call these methods in a fenced transaction. */
@Injectable()
export class BalancerStatusRecorder {
  constructor(
    private readonly db: Database,
    private readonly history: History,
  ) {}

  async record(lb: LoadBalancer, observed: Partial<LoadBalancer> & Pick<LoadBalancer, 'status'>) {
    await this.db.unscoped(LoadBalancer).update(lb.id, observed);
    if (observed.status !== lb.status && observed.status !== 'CREATING') {
      const metadata = {
        name: lb.name,
        previous_status: lb.status,
        reason: observed.statusReason ?? undefined,
      };
      await this.history.event(`lb.${observed.status.toLowerCase()}`, lb, metadata);
    }
    this.db.afterCommit(() => (lb.status = observed.status));
  }

  /**
   * A balancer that is not running has no connection to drain, and starts only with a new
   * configuration file.
   */
  async recordDown(lb: LoadBalancer, targets: Target[]): Promise<void> {
    if (lb.status === 'ACTIVE') await this.record(lb, { ...DOWN, status: 'CREATING' });
    const ids = targets.filter(({ removedAt }) => removedAt).map(({ id }) => id);
    await this.db.unscoped(Target).delete({ id: In(ids) });
  }
}
