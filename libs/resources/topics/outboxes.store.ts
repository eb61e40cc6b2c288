import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database, NO_TENANT } from '#platform';
import type { Hook, Reply } from '#platform';
import { Ledger } from '#reconcile';
import { DeliveriesStore, MAX_PENDING } from './deliveries.store.js';
import { SUBSCRIPTION, Subscription } from './subscription.entity.js';

const MAX_ATTEMPTS = 20;

/** Runs in the transaction that records an attempt, and says how the attempt went. */
export type Completion = () => Promise<Reply>;

/**
 * Makes one attempt at a message. The handler that knows the outbox's owner answers. What it does in
 * its `Completion` happens exactly once, and what it does before that is repeated after a crash.
 */
export const OUTBOX_SEND: Hook<
  [ownerId: string, message: { id: string; body: string }],
  Completion | undefined
> = { name: 'outbox send' };

export interface Outbox {
  id: string;
  /** Whose share of the workers' slots its deliveries take. */
  tenantId: string | null;
}

/** An outbox's rows are no tenant's, so none can see them, or is kept from being deleted by them. */
const UNOWNED = { tenantId: NO_TENANT, userId: NO_TENANT };

/**
 * Lends the retries, the log and the redrive of deliveries to another folder, which does the sending.
 * An outbox is a subscription without a topic. All changes belong in a transaction.
 */
@Injectable()
export class Outboxes {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly deliveries: DeliveriesStore,
  ) {}

  async create(outbox: Outbox, ownerId: string): Promise<void> {
    await this.db.unscoped(Subscription).insert({
      id: outbox.id,
      ...UNOWNED,
      protocol: 'outbox',
      endpoint: ownerId,
      filterPolicy: {},
      maxAttempts: MAX_ATTEMPTS,
    });
    await this.ledger.request(SUBSCRIPTION, outbox);
  }

  async delete(outbox: Outbox): Promise<void> {
    await this.db.unscoped(Subscription).delete(outbox.id);
    await this.ledger.request(SUBSCRIPTION, outbox);
  }

  /** A message waits while an earlier one with the same `groupId` is pending. */
  async add(outbox: Outbox, body: string, groupId: string): Promise<void> {
    const id = randomUUID();
    const bytes = Buffer.byteLength(body);
    const message = { id, senderId: UNOWNED.userId, groupId, bytes, attributes: {}, body };
    const pending = await this.deliveries.countPending([outbox.id]);
    await this.deliveries.insert(message, [{ id, subscription: outbox }], UNOWNED);
    if (pending.get(outbox.id) === MAX_PENDING) {
      await this.deliveries.finish(id, 'FAILED', `${MAX_PENDING} messages were waiting.`);
    }
    this.ledger.remindAfterCommit(SUBSCRIPTION, [outbox.id]);
  }

  /** How many messages wait, and how many have been given up, by the outbox's id. */
  backlogsOf(ids: string[]) {
    return this.deliveries.countByStatus(ids);
  }

  /** Tries the messages that were given up again. Resolves to how many. */
  async redrive(outbox: Outbox): Promise<number> {
    const pending = (await this.deliveries.countPending([outbox.id])).get(outbox.id) ?? 0;
    const count = await this.deliveries.retryFailed(outbox.id, MAX_PENDING - pending);
    await this.ledger.request(SUBSCRIPTION, outbox);
    return count;
  }
}
