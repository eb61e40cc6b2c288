import { Injectable } from '@nestjs/common';
import { currentActor, Database, Page, permits } from '#platform';
import { Ledger } from '#reconcile';
import { History } from '#resources/history';
import { DeliveriesStore, MAX_PENDING } from './deliveries.store.js';
import { DeliveriesQuery } from './delivery.dto.js';
import { Delivery } from './delivery.entity.js';
import { SUBSCRIPTION } from './subscription.entity.js';
import { SubscriptionsService } from './subscriptions.service.js';

@Injectable()
export class DeliveriesService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly subscriptions: SubscriptionsService,
    private readonly store: DeliveriesStore,
    private readonly history: History,
  ) {}

  private get deliveries() {
    return this.db.owned(Delivery, 'delivery');
  }

  async list(subscriptionRef: string, query: DeliveriesQuery): Promise<Page<Delivery>> {
    const { id: subscriptionId } = await this.subscriptions.get(subscriptionRef);
    const where = { subscriptionId, ...(query.status && { status: query.status }) };
    return this.deliveries.page(query, { where, newestFirst: true });
  }

  /** Includes the message if it has reached no endpoint or queue, and the caller may publish. */
  async get(id: string) {
    const delivery = await this.deliveries.get(id);
    const isKept = delivery.status === 'PENDING' || delivery.status === 'FAILED';
    const isShown = isKept && permits(currentActor().permissions, 'notify:publish');
    return { delivery, message: isShown ? await this.store.messageOf(delivery) : null };
  }

  /** Retries the oldest failed deliveries, up to the limit of pending ones. Resolves to how many. */
  async redrive(subscriptionRef: string): Promise<number> {
    const subscription = await this.subscriptions.lock(subscriptionRef);
    const { id } = subscription;
    const pending = (await this.store.countPending([id])).get(id) ?? 0;
    const count = await this.store.retryFailed(id, MAX_PENDING - pending);
    await this.history.record('subscription.redrive', subscription, { count });
    await this.ledger.request(SUBSCRIPTION, subscription);
    return count;
  }
}
