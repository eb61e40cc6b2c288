import { Injectable } from '@nestjs/common';
import { currentActor, Database, PubSub, MINUTE_MS, SECOND_MS, Streamed } from '#platform';
import { Event } from './event.entity.js';
import { presentEvent } from './history.dto.js';
import { eventsTopic } from './history.js';

const POLL_MS = 0.5 * SECOND_MS;
const KEEP_ALIVE_MS = 15 * SECOND_MS;
const BATCH = 200;
/** A restore restarts transaction ids, so an old event can bear a high one. This hides those. */
const LONGEST_TRANSACTION_MS = 5 * MINUTE_MS;
/** Every transaction below this one has ended. */
const HORIZON = 'pg_snapshot_xmin(pg_current_snapshot())::text::bigint';

type Place = Pick<Event, 'transactionId' | 'position' | 'createdAt'>;

/**
 * A tenant's events as server-sent events. Positions are handed out before commit, so a reader who
 * followed them would pass over a slow transaction's event. Below the horizon nothing can appear.
 */
@Injectable()
export class EventFeed {
  constructor(
    private readonly db: Database,
    private readonly pubSub: PubSub,
  ) {}

  async open(lastEventId?: string): Promise<Streamed> {
    const { tenantId } = currentActor();
    const start = await (lastEventId ? this.db.owned(Event, 'event').get(lastEventId) : this.now());
    return new Streamed((signal) => this.follow(tenantId, start, signal));
  }

  private async now(): Promise<Place> {
    const [place] = await this.db.query<Place>(
      `SELECT ${HORIZON} AS "transactionId", 0 AS position, now() AS "createdAt"`,
    );
    return place as Place;
  }

  private async *follow(tenantId: string, start: Place, signal: AbortSignal) {
    let place = start;
    let spokeAtMs = -Infinity;
    const rings = this.pubSub.watch(eventsTopic(tenantId), { everyMs: POLL_MS, signal });
    for await (const _ of rings) {
      let events: Event[];
      do {
        events = await this.after(tenantId, place);
        for (const event of events) {
          yield `id: ${event.id}\ndata: ${JSON.stringify(presentEvent(event))}\n\n`;
          place = event;
        }
      } while (events.length === BATCH);

      if (performance.now() - spokeAtMs < KEEP_ALIVE_MS) continue;
      spokeAtMs = performance.now();
      yield ': open\n\n';
    }
  }

  private after(tenantId: string, { transactionId, position, createdAt }: Place): Promise<Event[]> {
    const oldest = new Date(createdAt.getTime() - LONGEST_TRANSACTION_MS);
    return this.db
      .unscoped(Event)
      .createQueryBuilder('event')
      .where('tenant_id = :tenantId AND created_at > :oldest', { tenantId, oldest })
      .andWhere('(transaction_id, position) > (:transactionId, :position)', {
        transactionId,
        position,
      })
      .andWhere(`transaction_id < ${HORIZON}`)
      .orderBy('transaction_id')
      .addOrderBy('position')
      .limit(BATCH)
      .getMany();
  }
}
