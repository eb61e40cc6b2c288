import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { SECOND_MS } from '#platform';
import { LeaderTask } from '#reconcile';
import { HostLoadsStore } from '../host-loads.store.js';
import type { Load } from '../placement-rules.js';
import { Placements } from '../placements.js';

/**
 * A cascading foreign key frees capacity without notifying anyone, so the leader polls the loads
 * while any placement waits.
 */
@Injectable()
export class FreedCapacityTask extends LeaderTask {
  readonly everyMs = SECOND_MS;
  private lastLoads?: Map<string, Load>;

  constructor(
    private readonly placements: Placements,
    private readonly loads: HostLoadsStore,
  ) {
    super();
  }

  async perform(): Promise<void> {
    const before = this.lastLoads;
    this.lastLoads = (await this.placements.isAnyWaiting()) ? await this.loads.read() : undefined;
    if (this.lastLoads && !isDeepStrictEqual(this.lastLoads, before)) {
      await this.placements.wakeWaiting();
    }
  }
}
