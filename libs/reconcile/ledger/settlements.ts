import { Injectable } from '@nestjs/common';
import { Database, PubSub } from '#platform';
import type { WaitLimits } from '#platform';

/** Only for a ring that is lost. */
const SETTLE_POLL_MS = 2000;
/** No ring tells of a change to a row. */
const ROW_POLL_MS = 250;

/** Names one request for work, so that its maker can wait for it. */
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

  /** Until all has been carried out, or `isOver` says so, or the patience ends. */
  async all(tickets: Ticket[], { waitMs, signal }: WaitLimits, isOver?: () => Promise<boolean>) {
    const endsAtMs = performance.now() + waitMs;
    const everyMs = isOver ? ROW_POLL_MS : SETTLE_POLL_MS;
    let pending = tickets;
    // What was asked for last tends to end last, so only that is listened for.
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
