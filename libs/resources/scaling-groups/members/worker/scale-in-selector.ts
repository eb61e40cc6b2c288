import { Injectable } from '@nestjs/common';
import { bulkhead } from 'cockatiel';
import { Stats } from '#drivers';
import { onHost, pause } from '#platform';
import { QueueLoadStore } from '#resources/queues';
import type { Member } from '../member.entity.js';
import type { Surplus } from './member-plan.js';

const CPU_WINDOW_MS = 200;
/** CPU use is compared in steps of this size. Less is a health check or a poll, and not work. */
const CPU_GRAIN_SECONDS = 0.02;
const READS_AT_ONCE = 8;

/** Chooses the members whose removal disturbs the least work. */
@Injectable()
export class ScaleInSelector {
  private readonly slots = bulkhead(READS_AT_ONCE, Infinity);

  constructor(
    private readonly stats: Stats,
    private readonly queueLoad: QueueLoadStore,
  ) {}

  /**
   * Prefers unready members, then those with the fewest open connections and messages in flight,
   * then those that use the least CPU, then the newest.
   */
  async leastBusy({ among, count }: Surplus): Promise<Member[]> {
    const [first] = among;
    if (!first || count >= among.length) return among.map(({ member }) => member);
    const measured = await Promise.all(
      among.map(async (review) => ({ ...review, cpu: await this.cpuUseOf(review.member) })),
    );
    const messages = await this.queueLoad.inFlightByAddress(first.member.tenantId);
    return measured
      .map(({ member, connections, cpu }) => ({
        member,
        cpu,
        isReady: Number(member.state === 'ready'),
        inFlight: connections + (messages.get(member.address) ?? 0),
      }))
      .reverse()
      .sort((a, b) => a.isReady - b.isReady || a.inFlight - b.inFlight || a.cpu - b.cpu)
      .slice(0, count)
      .map(({ member }) => member);
  }

  private async cpuUseOf({ containerId: id, hostId, state }: Member): Promise<number> {
    if (!id || !hostId || state !== 'ready') return 0;
    const read = async () =>
      (await this.slots.execute(() => onHost(hostId, () => this.stats.consumption(id))))
        ?.cpuSeconds;
    const before = await read();
    await pause(CPU_WINDOW_MS);
    const after = await read();
    return before && after ? Math.floor((after - before) / CPU_GRAIN_SECONDS) : 0;
  }
}
