import { Injectable } from '@nestjs/common';
import { SECOND_MS } from '#platform';
import { LeaderTask, Ledger } from '#reconcile';
import { DeliveriesStore } from '../deliveries.store.js';
import { SUBSCRIPTION } from '../subscription.entity.js';

/**
 * Wakes the deliveries that no publish wakes: retries, and those whose api died after its commit.
 */
@Injectable()
export class DueDeliveriesTask extends LeaderTask {
  readonly everyMs = SECOND_MS;

  constructor(
    private readonly deliveries: DeliveriesStore,
    private readonly ledger: Ledger,
  ) {
    super();
  }

  async perform(): Promise<void> {
    await this.ledger.remind(SUBSCRIPTION, await this.deliveries.subscriptionsWithDueDeliveries());
  }
}
