import { Injectable } from '@nestjs/common';
import { Database, PubSub } from '#platform';
import type { WaitLimits } from '#platform';

/** Polling matters only if a notification is lost. */
const SETTLE_POLL_MS = 2000;
/** No notification is published when a resource's row changes. */
const ROW_POLL_MS = 250;

/** Identifies one request for work, so that the caller can wait for it. */
export interface Ticket {
  entryId: string;
  generation: number;
}

export const settledTopic = (entryId: string): string => `settled:${entryId}`;

/** Waits for work that has been asked for. */
@Injectable()
export class Settlements {
  constructor(
    private readonly db: Database,
    private readonly pubSub: PubSub,
  ) {}

  /** Resolves once all the work has been carried out, `isOver` answers true, or the wait times out. */
  async waitFor(
    tickets: Ticket[],
    { waitMs, signal }: WaitLimits,
    isOver?: () => Promise<boolean>,
  ) {
    const endsAtMs = performance.now() + waitMs;
    const everyMs = isOver ? ROW_POLL_MS : SETTLE_POLL_MS;
    let pending = tickets;
    // The last request tends to end last, so only its topic is subscribed to.
    for (let last = pending.at(-1); last; last = pending.at(-1)) {
      const watch = { everyMs, forMs: endsAtMs - performance.now(), signal };
      for await (const _ of this.pubSub.watch(settledTopic(last.entryId), watch)) {
        pending = await this.unsettled(pending);
        if (!pending.includes(last)) break;
        if (await isOver?.()) return;
      }
      if (pending.includes(last)) return;
    }
  }

  private async unsettled(tickets: Ticket[]): Promise<Ticket[]> {
    const entries = await this.db.query<{ id: string; settled: number }>(
      'SELECT id, settled_generation AS settled FROM job_executions WHERE id = ANY($1)',
      [tickets.map(({ entryId }) => entryId)],
    );
    const settledOf = new Map(entries.map(({ id, settled }) => [id, settled]));
    return tickets.filter(
      ({ entryId, generation }) => (settledOf.get(entryId) ?? Infinity) < generation,
    );
  }
}
