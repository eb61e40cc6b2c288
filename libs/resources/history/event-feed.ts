import { Injectable } from '@nestjs/common';
import { currentActor, Database, PubSub, SECOND_MS, Streamed } from '#platform';
import { Event } from './event.entity.js';
import { eventsTopic } from './history.js';
import { presentEvent } from './history.dto.js';
import { HistoryStore } from './history.store.js';
import type { FeedPosition } from './history.store.js';

const POLL_MS = 0.5 * SECOND_MS;
const KEEP_ALIVE_MS = 15 * SECOND_MS;
const BATCH = 200;

/** Streams a tenant's events as server-sent events. */
@Injectable()
export class EventFeed {
  constructor(
    private readonly db: Database,
    private readonly store: HistoryStore,
    private readonly pubSub: PubSub,
  ) {}

  async open(lastEventId?: string): Promise<Streamed> {
    const { tenantId } = currentActor();
    const start = await (lastEventId
      ? this.db.owned(Event, 'event').get(lastEventId)
      : this.store.currentPosition());
    return new Streamed((signal) => this.follow(tenantId, start, signal));
  }

  private async *follow(tenantId: string, start: FeedPosition, signal: AbortSignal) {
    let position = start;
    let keptAliveAtMs = -Infinity;
    const notifications = this.pubSub.watch(eventsTopic(tenantId), { everyMs: POLL_MS, signal });
    for await (const _ of notifications) {
      let events: Event[];
      do {
        events = await this.store.eventsAfter(tenantId, position, BATCH);
        for (const event of events) {
          yield `id: ${event.id}\ndata: ${JSON.stringify(presentEvent(event))}\n\n`;
          position = event;
        }
      } while (events.length === BATCH);

      if (performance.now() - keptAliveAtMs < KEEP_ALIVE_MS) continue;
      keptAliveAtMs = performance.now();
      yield ': open\n\n';
    }
  }
}
