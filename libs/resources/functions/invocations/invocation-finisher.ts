import { Injectable } from '@nestjs/common';
import { Database, PubSub } from '#platform';
import { arrivalsTopic, QueueLookupStore, MessageStore } from '#resources/queues';
import { endedTopic, NO_EXIT_CODE } from './invocation.entity.js';
import type { Hold, Invocation } from './invocation.entity.js';
import { START_WITHIN_SECONDS } from '../limits.js';

export interface Ending extends Pick<Invocation, 'statusReason' | 'statusCode' | 'durationMs'> {
  status: 'SUCCESS' | 'FAILED';
  logs: string;
  result: string | null;
}

/** For an invocation of which nothing came back. */
export const failure = (statusReason: string, durationMs = 0): Ending => ({
  status: 'FAILED',
  statusReason,
  statusCode: NO_EXIT_CODE,
  durationMs,
  logs: '',
  result: null,
});

const END = `ended_at = clock_timestamp(), updated_at = now(), container_id = NULL,
             payload = NULL, details = NULL`;
const REJECT = `UPDATE function_invocations invocation
                SET ${END}, status = 'REJECTED', status_code = ${NO_EXIT_CODE}`;

/** Every way in which an invocation ends. Each changes only one that has not ended. */
@Injectable()
export class Endings {
  constructor(
    private readonly db: Database,
    private readonly pubSub: PubSub,
    private readonly queueLookup: QueueLookupStore,
    private readonly messages: MessageStore,
  ) {}

  /** Ends what a container is running, if anything. Its message is settled in the same commit. */
  async finish(containerId: string, ending: Ending): Promise<void> {
    const { status, statusReason, statusCode, durationMs, logs, result } = ending;
    const ended = await this.db.query<Pick<Invocation, 'id' | 'tenantId' | 'hold'>>(
      `UPDATE function_invocations SET ${END}, status = $2, status_reason = $3, status_code = $4,
         duration_ms = $5, logs = $6, result = $7
       WHERE container_id = $1 RETURNING id, tenant_id AS "tenantId", hold`,
      [containerId, status, statusReason, statusCode, durationMs, logs, result],
    );
    for (const { tenantId, hold } of ended) {
      if (hold) await this.settle(tenantId, hold, status === 'SUCCESS' ? 'done' : 'later');
    }
    this.announce(ended);
  }

  /** Rejects a function's synchronous invocations that have waited for that long. */
  async rejectWaiting(functionId: string, reason: string, waitedSeconds = 0): Promise<void> {
    const rejected = await this.db.query<{ id: string }>(
      `${REJECT}, status_reason = $2
       WHERE function_id = $1 AND ended_at IS NULL AND status = 'PENDING' AND start_by IS NOT NULL
         AND created_at <= now() - $3 * interval '1 second' RETURNING id`,
      [functionId, reason, waitedSeconds],
    );
    this.announce(rejected);
  }

  /** Rejects the synchronous invocations whose time to begin is over: all, or one function's. */
  async rejectOverdue(functionId?: string): Promise<void> {
    const rejected = await this.db.query<{ id: string }>(
      `${REJECT}, status_reason = trim($2 || coalesce(
         (SELECT status_reason FROM functions WHERE id = invocation.function_id), ''))
       WHERE ($1::uuid IS NULL OR function_id = $1) AND ended_at IS NULL AND status = 'PENDING'
         AND start_by <= now() RETURNING id`,
      [functionId, `No container took it within ${START_WITHIN_SECONDS} s, so it was not run. `],
    );
    this.announce(rejected);
  }

  /** Deletes some invocations of a function that has no container left. Resolves to how many. */
  async drop(functionId: string, most: number): Promise<number> {
    const dropped = await this.db.query<Pick<Invocation, 'id' | 'tenantId' | 'hold' | 'endedAt'>>(
      `DELETE FROM function_invocations
       WHERE id = ANY(ARRAY(SELECT id FROM function_invocations WHERE function_id = $1 LIMIT $2))
       RETURNING id, tenant_id AS "tenantId", hold, ended_at AS "endedAt"`,
      [functionId, most],
    );
    const unfinished = dropped.filter(({ endedAt }) => !endedAt);
    for (const { tenantId, hold } of unfinished) if (hold) await this.settle(tenantId, hold, 'now');
    this.announce(unfinished);
    return dropped.length;
  }

  /** @param fate the message is done with, or is to be received again, now or after its timeout. */
  private async settle(tenantId: string, hold: Hold, fate: 'done' | 'now' | 'later') {
    const queue = await this.queueLookup.lookUp(tenantId, hold.queueId);
    if (!queue) return;
    const seconds = fate === 'now' ? 0 : Math.max(queue.visibilitySeconds, 1);
    if (fate === 'done') await this.messages.delete(queue, [hold]);
    else await this.messages.changeVisibility(queue, [{ ...hold, seconds }]);
    // Its trigger has room for another.
    this.db.afterCommit(() => this.pubSub.publish(arrivalsTopic(queue)));
  }

  private announce(ended: { id: string }[]): void {
    this.db.afterCommit(() => ended.forEach(({ id }) => this.pubSub.publish(endedTopic(id))));
  }
}
