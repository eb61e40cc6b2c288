import { Injectable } from '@nestjs/common';
import { bulkhead } from 'cockatiel';
import { Stats } from '#drivers';
import { onHost, pause } from '#platform';
import { Backlogs } from '#resources/queues';
import type { Member } from '../member.entity.js';
import type { Surplus } from './member-plan.js';

const CPU_WINDOW_MS = 200;
/** Less than this in the window is a health check or a poll, and no work. */
const CPU_GRAIN_SECONDS = 0.02;
const READS_AT_ONCE = 8;

/** Tells which members would be missed least. */
@Injectable()
export class Occupancy {
  private readonly slots = bulkhead(READS_AT_ONCE, Infinity);

  constructor(
    private readonly stats: Stats,
    private readonly backlogs: Backlogs,
  ) {}

  /** The unready, then those with least in hand, then those that use least CPU, then the newest. */
  async idlest({ among, count }: Surplus): Promise<Member[]> {
    const [first] = among;
    if (!first || count >= among.length) return among.map(({ member }) => member);
    const cpu = await Promise.all(among.map(({ member }) => this.cpuOf(member)));
    const messages = await this.backlogs.inHand(first.member.tenantId);
    return among
      .map(({ member, connections }, at) => ({
        member,
        isReady: Number(member.state === 'ready'),
        inHand: connections + (messages.get(member.address) ?? 0),
        cpu: cpu[at] ?? 0,
      }))
      .reverse()
      .sort((a, b) => a.isReady - b.isReady || a.inHand - b.inHand || a.cpu - b.cpu)
      .slice(0, count)
      .map(({ member }) => member);
  }

  private async cpuOf({ containerId: id, hostId, state }: Member): Promise<number> {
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
