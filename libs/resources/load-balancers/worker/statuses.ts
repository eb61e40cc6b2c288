import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Database } from '#platform';
import { History } from '#resources/history';
import { LoadBalancer } from '../load-balancer.entity.js';
import { Target } from '../target.entity.js';

const DOWN = { endpoint: null, readAt: null };

/** Records how a balancer has been seen to stand. Call these in a fenced transaction. */
@Injectable()
export class Statuses {
  constructor(
    private readonly db: Database,
    private readonly history: History,
  ) {}

  async record(lb: LoadBalancer, seen: Partial<LoadBalancer> & Pick<LoadBalancer, 'status'>) {
    await this.db.unscoped(LoadBalancer).update(lb.id, seen);
    if (seen.status !== lb.status && seen.status !== 'CREATING') {
      const metadata = {
        name: lb.name,
        previous_status: lb.status,
        reason: seen.statusReason ?? undefined,
      };
      await this.history.event(`lb.${seen.status.toLowerCase()}`, lb, metadata);
    }
    this.db.afterCommit(() => (lb.status = seen.status));
  }

  /** What is not running has nothing to drain, and is started only with a new file. */
  async recordDown(lb: LoadBalancer, targets: Target[]): Promise<void> {
    if (lb.status === 'ACTIVE') await this.record(lb, { ...DOWN, status: 'CREATING' });
    const ids = targets.filter(({ removedAt }) => removedAt).map(({ id }) => id);
    await this.db.unscoped(Target).delete({ id: In(ids) });
  }
}
