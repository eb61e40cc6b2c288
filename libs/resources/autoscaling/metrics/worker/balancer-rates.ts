import { Injectable } from '@nestjs/common';
import { TargetRegistration } from '#resources/load-balancers';
import type { GroupSnapshot } from '#resources/scaling-groups';
import { rateOf, withCount } from '#scaling';
import type { Count } from '#scaling';

export interface BalancerRate {
  id: string;
  tenantId: string;
  name: string;
  /** Undefined without fresh readings. */
  perSecond?: number;
  /** When the balancer last had a request, new or in flight, or was not known to have none. */
  busyAtMs: number;
}

/** The rate of the group's own balancer, if the group has one. */
export const balancerRateOf = (
  { loadBalancerId }: GroupSnapshot,
  rates: ReadonlyMap<string, BalancerRate>,
) => (loadBalancerId ? rates.get(loadBalancerId) : undefined);

/** Turns the request counters of all load balancers into rates. */
@Injectable()
export class BalancerRates {
  private known = new Map<string, BalancerRate & { counts: Count[] }>();

  constructor(private readonly registration: TargetRegistration) {}

  /** Resolves to each balancer's rate, by id. Call this once in each pass. */
  async read(): Promise<ReadonlyMap<string, BalancerRate>> {
    const all = (await this.registration.allTraffic()).map(({ reading, ...lb }) => {
      const before = this.known.get(lb.id);
      const count = reading && { atMs: reading.atMs, total: reading.requestCount };
      const counts = count ? withCount(before?.counts ?? [], count) : [];
      const isQuiet =
        reading?.openConnections === 0 && before?.counts.at(-1)?.total === count?.total;
      const busyAtMs = isQuiet && before ? before.busyAtMs : Date.now();
      return { ...lb, counts, busyAtMs, perSecond: rateOf(counts)?.perSecond };
    });
    return (this.known = new Map(all.map((lb) => [lb.id, lb])));
  }
}
