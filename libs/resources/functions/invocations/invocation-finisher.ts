import { Injectable } from '@nestjs/common';
import { Database, PubSub } from '#platform';
import { LogWriter } from '#resources/logs';
import { arrivalsTopic, MessageStore, QueueLookupStore } from '#resources/queues';
import { START_WITHIN_SECONDS } from '../limits.js';
import { endedTopic, NO_EXIT_CODE } from './invocation.entity.js';
import type { QueueReceipt } from './invocation.entity.js';
import { InvocationsStore } from './invocations.store.js';
import type { InvocationOutcome } from './invocations.store.js';

/** The outcome of an invocation for which the container sent no reply. */
export const failure = (statusReason: string, durationMs = 0): InvocationOutcome => ({
  status: 'FAILED',
  statusReason,
  statusCode: NO_EXIT_CODE,
  durationMs,
  logs: '',
  result: null,
});

/** What happens to the queue message of an invocation that ends. */
type MessageAction = 'delete' | 'redeliver_now' | 'redeliver_after_timeout';

/**
 * Every way in which an invocation ends. No method changes an invocation that has ended already.
 */
@Injectable()
export class InvocationFinisher {
  constructor(
    private readonly db: Database,
    private readonly pubSub: PubSub,
    private readonly store: InvocationsStore,
    private readonly queueLookup: QueueLookupStore,
    private readonly messages: MessageStore,
    private readonly logs: LogWriter,
  ) {}

  /**
   * Ends the invocation that a container runs, if any, and settles its message in the same commit.
   */
  async finish(containerId: string, outcome: InvocationOutcome): Promise<void> {
    const ended = await this.store.endRunningIn(containerId, outcome);
    const action = outcome.status === 'SUCCESS' ? 'delete' : 'redeliver_after_timeout';
    for (const { tenantId, queueReceipt, functionId: id, functionName: name } of ended) {
      if (queueReceipt) await this.settleMessage(tenantId, queueReceipt, action);
      await this.logs.appendText({ id, tenantId, type: 'function', name }, outcome.logs);
    }
    this.publishEnded(ended);
  }

  /** Rejects a function's synchronous invocations that have waited for at least `waitedSeconds`. */
  async rejectWaiting(functionId: string, reason: string, waitedSeconds = 0): Promise<void> {
    this.publishEnded(await this.store.rejectWaiting(functionId, reason, waitedSeconds));
  }

  /** Rejects the synchronous invocations that are past their `startBy`: all, or one function's. */
  async rejectOverdue(functionId?: string): Promise<void> {
    const reason = `No container took it within ${START_WITHIN_SECONDS} s, so it was not run. `;
    this.publishEnded(await this.store.rejectOverdue(functionId, reason));
  }

  /** Deletes some invocations of a function that has no container left. Resolves to how many. */
  async deleteBatch(functionId: string, limit: number): Promise<number> {
    const deleted = await this.store.deleteBatch(functionId, limit);
    const unfinished = deleted.filter(({ endedAt }) => !endedAt);
    for (const { tenantId, queueReceipt } of unfinished) {
      if (queueReceipt) await this.settleMessage(tenantId, queueReceipt, 'redeliver_now');
    }
    this.publishEnded(unfinished);
    return deleted.length;
  }

  private async settleMessage(tenantId: string, receipt: QueueReceipt, action: MessageAction) {
    const queue = await this.queueLookup.lookUp(tenantId, receipt.queueId);
    if (!queue) return;
    const seconds = action === 'redeliver_now' ? 0 : Math.max(queue.visibilitySeconds, 1);
    if (action === 'delete') await this.messages.delete(queue, [receipt]);
    else await this.messages.changeVisibility(queue, [{ ...receipt, seconds }]);
    // This wakes the trigger, which may now take another message.
    this.db.afterCommit(() => this.pubSub.publish(arrivalsTopic(queue)));
  }

  private publishEnded(ended: { id: string }[]): void {
    this.db.afterCommit(() => ended.forEach(({ id }) => this.pubSub.publish(endedTopic(id))));
  }
}
