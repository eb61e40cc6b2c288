import { Injectable } from '@nestjs/common';
import { Database, SECOND_MS } from '#platform';
import { LeaderTask, Ledger } from '#reconcile';
import { SUBSCRIPTION } from '../subscription.entity.js';

/** Finds deliveries that no publish announces: retries, and those of an api that died just then. */
@Injectable()
export class DueDeliveriesTask extends LeaderTask {
  readonly everyMs = SECOND_MS;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
  ) {
    super();
  }

  async perform(): Promise<void> {
    const due = await this.db.query<{ id: string }>(
      `SELECT id FROM subscriptions WHERE now() >= (
         SELECT min(next_attempt_at) FROM deliveries WHERE subscription_id = subscriptions.id)`,
    );
    await this.ledger.remind(
      SUBSCRIPTION,
      due.map(({ id }) => id),
    );
  }
}
