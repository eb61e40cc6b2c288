import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database, FOR_NO_KEY_UPDATE } from '#platform';
import type { Hook } from '#platform';
import { Ledger } from '#reconcile';
import { BALANCER, hasFreshReading, LoadBalancer } from './load-balancer.entity.js';
import { Target } from './target.entity.js';

export interface Backing {
  /** Without a fresh reading, what it says of its targets is from some earlier time. */
  isRead: boolean;
  /** It was seen to hold clients for as long as it is meant to. */
  isHoldSet: boolean;
  /** By instance, without those that are being drained. */
  targets: Map<string, Pick<Target, 'health' | 'healthReason'> & { connections: number }>;
}

export interface Traffic extends Pick<LoadBalancer, 'id' | 'tenantId' | 'name'> {
  /** Undefined if there is no fresh one. */
  reading?: { atMs: number; requestCount: number; inHand: number };
}

/** Called in a fenced transaction, each second in which a balancer holds a client for want of a target. */
export const CLIENT_HELD: Hook<[lbId: string]> = { name: 'client held' };

/** A balancer, as seen by what keeps its targets. */
@Injectable()
export class TargetRegistration {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
  ) {}

  private get balancers() {
    return this.db.unscoped(LoadBalancer);
  }

  /** Undefined if it is gone, or on its way out. */
  async backingOf(lbId: string): Promise<Backing | undefined> {
    const [lb, targets] = await Promise.all([
      this.balancers.findOneBy({ id: lbId, deletedAt: IsNull() }),
      this.db.unscoped(Target).findBy({ lbId, removedAt: IsNull() }),
    ]);
    if (!lb) return undefined;
    const entries = targets.map(({ instanceId, health, healthReason, slot }) => {
      const connections = lb.targetConnections[slot] ?? 0;
      return [instanceId, { health, healthReason, connections }] as const;
    });
    const isHoldSet = lb.readHoldSeconds === lb.holdSeconds;
    return { isRead: hasFreshReading(lb), isHoldSet, targets: new Map(entries) };
  }

  async allTraffic(): Promise<Traffic[]> {
    const balancers = await this.balancers.findBy({ deletedAt: IsNull() });
    return balancers.map(({ id, tenantId, name, readAt, requestCount, targetConnections }) => {
      const inHand = targetConnections.reduce((sum, count) => sum + count, 0);
      const reading = readAt && { atMs: readAt.getTime(), requestCount, inHand };
      return {
        id,
        tenantId,
        name,
        reading: reading && hasFreshReading({ readAt }) ? reading : undefined,
      };
    });
  }

  /** @param seconds how long clients may wait for a target. It is asked with the balancer locked. */
  async setHold(id: string, seconds: () => Promise<number>): Promise<void> {
    const lb = await this.balancers.findOne({ where: { id }, lock: FOR_NO_KEY_UPDATE });
    const holdSeconds = await seconds();
    if (!lb || lb.holdSeconds === holdSeconds) return;
    await this.balancers.update(id, { holdSeconds, version: lb.version + 1 });
    await this.ledger.request(BALANCER, lb);
  }
}
