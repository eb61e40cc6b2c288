import { Injectable } from '@nestjs/common';
import { TargetRegistration } from '#resources/load-balancers';
import { rateOf, withCount } from '#scaling';
import type { Count } from '#scaling';

export interface BalancerRate {
  id: string;
  tenantId: string;
  name: string;
  /** Undefined without fresh readings. */
  perSecond?: number;
  /** When it last had a request or one in hand, or could not be seen to have none. */
  busyAtMs: number;
}

@Injectable()
export class BalancerRates {
  private known = new Map<string, BalancerRate & { counts: Count[] }>();

  constructor(private readonly registration: TargetRegistration) {}

  /** By id. Call it once in each pass. */
  async read(): Promise<ReadonlyMap<string, BalancerRate>> {
    const all = (await this.registration.allTraffic()).map(({ reading, ...lb }) => {
      const before = this.known.get(lb.id);
      const count = reading && { atMs: reading.atMs, total: reading.requestCount };
      const counts = count ? withCount(before?.counts ?? [], count) : [];
      const isQuiet = reading?.inHand === 0 && before?.counts.at(-1)?.total === count?.total;
      const busyAtMs = isQuiet && before ? before.busyAtMs : Date.now();
      return { ...lb, counts, busyAtMs, perSecond: rateOf(counts)?.perSecond };
    });
    return (this.known = new Map(all.map((lb) => [lb.id, lb])));
  }
}
