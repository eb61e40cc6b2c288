import { Injectable } from '@nestjs/common';
import type { Hook } from '#platform';
import { Ledger } from '#reconcile';
import { BALANCER, hasFreshReading, LoadBalancer, measuredAtOf } from './load-balancer.entity.js';
import type { ResponseCounts } from './load-balancer.entity.js';
import { LoadBalancersStore } from './load-balancers.store.js';
import { Target } from './target.entity.js';

interface RegisteredTarget extends Pick<Target, 'health' | 'healthReason'> {
  connections: number;
  /** These only grow, and may include the answers of earlier targets. A restart resets them. */
  counts: ResponseCounts;
}

export interface RegisteredTargets {
  /** False without a fresh reading. `targets` then describes some earlier time. */
  hasFreshReading: boolean;
  /** HAProxy was seen to hold clients for the desired `holdSeconds`. */
  isHoldSet: boolean;
  /** The targets by their instance's id, without those that are being drained. */
  targets: Map<string, RegisteredTarget>;
}

export interface Traffic extends Pick<LoadBalancer, 'id' | 'tenantId' | 'name'> {
  /** Undefined without a fresh reading. */
  reading?: { atMs: number; requestCount: number; openConnections: number };
}

/** Called in a fenced transaction, each second in which a balancer holds a client for want of a target. */
export const CLIENT_HELD: Hook<[lbId: string]> = { name: 'client held' };

/** Lets a scaling group read a balancer's targets and traffic, and have it hold clients. */
@Injectable()
export class TargetRegistration {
  constructor(
    private readonly store: LoadBalancersStore,
    private readonly ledger: Ledger,
  ) {}

  /** Undefined if the balancer is gone, or is being deleted. */
  async targetsOf(lbId: string): Promise<RegisteredTargets | undefined> {
    const [lb, targets] = await Promise.all([
      this.store.findUndeleted(lbId),
      this.store.registeredTargetsOf(lbId),
    ]);
    if (!lb) return undefined;
    const entries = targets.map(({ instanceId, health, healthReason, slot }) => {
      const connections = lb.targetConnections[slot] ?? 0;
      const counts = lb.targetResponses[slot] ?? { responses: 0, errors: 0 };
      return [instanceId, { health, healthReason, connections, counts }] as const;
    });
    const isHoldSet = lb.readHoldSeconds === lb.holdSeconds;
    return { hasFreshReading: hasFreshReading(lb), isHoldSet, targets: new Map(entries) };
  }

  async allTraffic(): Promise<Traffic[]> {
    const balancers = await this.store.allUndeleted();
    return balancers.map((lb) => {
      const { id, tenantId, name, requestCount, targetConnections } = lb;
      const openConnections = targetConnections.reduce((sum, count) => sum + count, 0);
      const atMs = measuredAtOf(lb)?.getTime();
      const reading = atMs === undefined ? undefined : { atMs, requestCount, openConnections };
      return { id, tenantId, name, reading };
    });
  }

  /**
   * @param seconds gives how long clients may wait for a target. It is called with the balancer
   * locked.
   */
  async setHold(id: string, seconds: () => Promise<number>): Promise<void> {
    const lb = await this.store.lock(id);
    const holdSeconds = await seconds();
    if (!lb || lb.holdSeconds === holdSeconds) return;
    await this.store.update(id, { holdSeconds, version: lb.version + 1 });
    await this.ledger.request(BALANCER, lb);
  }
}
