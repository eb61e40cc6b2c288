import { Injectable } from '@nestjs/common';
import { SECOND_MS } from '#platform';
import { LeaderTask } from '#reconcile';
import type { Term } from '#reconcile';
import { EXPIRY_BATCH, MessageStore } from '../store/message.store.js';
import { QueueLookupStore } from '../store/queue-lookup.store.js';
import { MessageCleanupStore } from './message-cleanup.store.js';

/**
 * Deletes messages that have expired, or whose queue was purged or deleted. Nobody can receive such
 * messages, so these writes need no fencing, and a former leader that goes on does no harm.
 */
@Injectable()
export class MessageCleanupTask extends LeaderTask {
  readonly everyMs = 2 * SECOND_MS;

  constructor(
    private readonly cleanup: MessageCleanupStore,
    private readonly queueLookup: QueueLookupStore,
    private readonly store: MessageStore,
  ) {
    super();
  }

  async perform({ signal }: Term): Promise<void> {
    if (!(await this.cleanup.isInUse())) return;
    await this.cleanup.mergeTalliesOfEndedSessions();
    let isBehind;
    do {
      const counts = [...(await this.deleteExpired()), ...(await this.deleteAbandoned())];
      isBehind = counts.includes(EXPIRY_BATCH);
    } while (isBehind && !signal.aborted);
  }

  private async deleteExpired(): Promise<number[]> {
    const counts: number[] = [];
    const overdue = await this.cleanup.queuesWithExpiredMessages();
    for (const { tenantId, id } of overdue) {
      const queue = await this.queueLookup.lookUp(tenantId, id);
      if (queue) counts.push(await this.store.expire(queue));
    }
    return counts;
  }

  private async deleteAbandoned(): Promise<number[]> {
    const counts: number[] = [];
    for (const { store } of await this.cleanup.abandonedStoreKeys()) {
      counts.push(await this.cleanup.deleteAbandoned(store));
    }
    return counts;
  }
}
