import { Injectable } from '@nestjs/common';
import { currentContext, Database, Deferred, Doorbell, isDatabaseOutage, log } from '#platform';
import type { Patience } from '#platform';
import type { WorkKind } from '../work-kind.js';
import { WAKE_COLUMNS, WorkQueues } from './work-queues.js';
import type { Wake } from './work-queues.js';

const SETTLE_POLL_MS = 500;

/** Names one request for work, so that its maker can wait for it. */
export interface Ticket {
  entryId: string;
  generation: number;
}

export const settledTopic = (entryId: string): string => `settled:${entryId}`;

/** How work is asked for. Postgres records it, and only then is a worker woken. */
@Injectable()
export class Ledger {
  constructor(
    private readonly db: Database,
    private readonly queues: WorkQueues,
    private readonly doorbell: Doorbell,
  ) {}

  /** Call it in the transaction that changes what is wanted. It also revives a dead letter. */
  async request(
    kind: Pick<WorkKind, 'name' | 'queue'>,
    resource: { id: string; tenantId?: string | null },
  ): Promise<Ticket> {
    const entries = await this.db.query<Wake & Ticket>(
      `INSERT INTO job_executions AS job (kind, resource_id, tenant_id, queue, request_id, due_at)
       VALUES ($1, $2, $3, $4, $5, now())
       ON CONFLICT (resource_id, kind) DO UPDATE SET
         generation = job.generation + 1, due_at = least(job.due_at, now()), request_id = $5,
         attempts = 0, reason = NULL, dead_at = NULL, waiting_since = NULL, updated_at = now()
       RETURNING job.id AS "entryId", generation, ${WAKE_COLUMNS}`,
      [kind.name, resource.id, resource.tenantId, kind.queue, currentContext().requestId],
    );
    this.wakeAfterCommit(entries);
    return entries[0] as Ticket;
  }

  /** Asks for another look, because the world may have drifted. It cuts no backoff short. */
  async nudge(kind: string, ids: string[] | 'all'): Promise<void> {
    const entries = await this.db.query<Wake>(
      `UPDATE job_executions SET nudged = true, due_at = least(due_at, now())
       WHERE kind = $1 AND ($2::uuid[] IS NULL OR resource_id = ANY($2))
         AND dead_at IS NULL AND attempts = 0
       RETURNING ${WAKE_COLUMNS}`,
      [kind, ids === 'all' ? null : ids],
    );
    // The sweep feeds a crowd to the queues fairly.
    if (ids !== 'all') this.wakeAfterCommit(entries);
  }

  /** Whether each id belongs to a living resource or a deleted one. Unknown ids are left out. */
  async recognize(ids: string[]): Promise<Map<string, 'alive' | 'deleted'>> {
    const rows = await this.db.query<{ id: string; state: 'alive' | 'deleted' }>(
      `SELECT resource_id AS id, 'alive' AS state FROM job_executions WHERE resource_id = ANY($1)
       UNION ALL SELECT resource_id, 'deleted' FROM tombstones WHERE resource_id = ANY($1)`,
      [ids],
    );
    return new Map(rows.map(({ id, state }) => [id, state]));
  }

  /**
   * A route's answer to a change: once the work has settled or the caller's wait is over, `read`
   * describes the resource as it stands. `accepted` describes it as the request left it.
   */
  answer<Data>(ticket: Ticket, accepted: Data, read: () => Promise<Data>): Deferred<Data> {
    return new Deferred(async (patience) => {
      if (patience.waitMs === 0) return accepted;
      try {
        await this.settled(ticket, patience);
        return await read();
      } catch (err) {
        // The change has committed and will happen. An error would say that it has not.
        if (!isDatabaseOutage(err)) throw err;
        log.warn({ err }, 'answering with the state at acceptance');
        return accepted;
      }
    }, accepted);
  }

  private async settled({ entryId, generation }: Ticket, { waitMs, signal }: Patience) {
    const watch = { everyMs: SETTLE_POLL_MS, forMs: waitMs, signal };
    for await (const _ of this.doorbell.watch(settledTopic(entryId), watch)) {
      const pending = await this.db.query(
        'SELECT 1 FROM job_executions WHERE id = $1 AND settled_generation < $2',
        [entryId, generation],
      );
      if (pending.length === 0) return;
    }
  }

  private wakeAfterCommit(entries: Wake[]): void {
    this.db.afterCommit(() => void this.queues.wake(entries));
  }
}
