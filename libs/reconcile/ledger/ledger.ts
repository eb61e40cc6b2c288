import { Injectable } from '@nestjs/common';
import type { FindOptionsWhere } from 'typeorm';
import {
  currentContext,
  currentTraceparent,
  Database,
  Handles,
  log,
  TENANT_DELETED,
} from '#platform';
import type { EntityClass, Owned } from '#platform';
import { URGENT_QUEUES } from '../work-kind.js';
import type { QueueName, Work, WorkKind } from '../work-kind.js';
import { Change } from './change.js';
import { Settlements } from './settlements.js';
import type { Ticket } from './settlements.js';
import { WAKE_COLUMNS, WorkQueues } from './work-queues.js';
import type { WakeUp } from './work-queues.js';

const IS_NUDGEABLE = 'dead_at IS NULL AND attempts = 0';
const NUDGE = `UPDATE job_executions SET nudged = true, due_at = least(due_at, now())
               WHERE ${IS_NUDGEABLE}`;

/** Work that has never run has nothing to protect yet, and keeps its queue and its due time. */
const BECOMES_URGENT =
  'excluded.queue = ANY($8) AND job.queue <> ALL($8) AND job.fencing_token > 0';

interface Pace {
  atOnce: number;
  /**
   * After the first `atOnce`, entries become due one by one, so that no request waits behind them
   * all.
   */
  thenEveryMs: number;
}

/** Requests background work. Postgres records each request, and only then is a worker woken. */
@Injectable()
export class Ledger {
  constructor(
    private readonly db: Database,
    private readonly queues: WorkQueues,
    private readonly settlements: Settlements,
  ) {}

  /**
   * Call this in the transaction that changes the desired state. A request also revives a dead
   * letter, and moves the resource's work to the kind's queue if that is an urgent one.
   */
  async request(kind: Work['kind'], resource: Work['resource']): Promise<void> {
    await this.requestAll([{ kind, resource }]);
  }

  /** As `request`, in one statement, which locks the entries in the order given. */
  async requestAll(work: Work[]): Promise<Ticket[]> {
    if (work.length === 0) return [];
    const distinct = new Map(work.map((it) => [`${it.kind.name} ${it.resource.id}`, it]));
    const column = (valueOf: (item: Work) => unknown) => [...distinct.values()].map(valueOf);
    const entries = await this.db.query<WakeUp & Ticket>(
      `INSERT INTO job_executions AS job
         (kind, queue, resource_id, tenant_id, host_id, request_id, traceparent, due_at)
       SELECT *, $6, $7, now() FROM unnest($1::text[], $2::text[], $3::uuid[], $4::uuid[], $5::uuid[])
       ON CONFLICT (resource_id, kind) DO UPDATE SET
         queue = CASE WHEN ${BECOMES_URGENT} THEN excluded.queue ELSE job.queue END,
         due_at = CASE WHEN ${BECOMES_URGENT} THEN now() ELSE least(job.due_at, now()) END,
         generation = job.generation + 1, request_id = $6,
         traceparent = $7, host_id = coalesce(job.host_id, excluded.host_id),
         attempts = 0, reason = NULL, dead_at = NULL, waiting_since = NULL, updated_at = now()
       RETURNING job.id AS "entryId", generation, ${WAKE_COLUMNS}`,
      [
        column(({ kind }) => kind.name),
        column(({ kind }) => kind.queue),
        column(({ resource }) => resource.id),
        column(({ resource }) => resource.tenantId),
        column(({ resource }) => resource.hostId),
        currentContext().requestId,
        currentTraceparent(),
        URGENT_QUEUES,
      ],
    );
    this.wakeAfterCommit(entries);
    return entries;
  }

  /** As `request`, for a route that then waits for the work. */
  change<Row extends Owned>(kind: WorkKind, entity: EntityClass<Row>, row: Row, more: Work[] = []) {
    return this.changeThrough([{ kind, resource: row }, ...more], entity, row);
  }

  /**
   * For a change to `row` that is carried out by work on any number of resources.
   * @param isDone ends the wait early, where that work may go on with other changes.
   */
  changeThrough<Row extends Owned>(
    work: Work[],
    entity: EntityClass<Row>,
    row: Row,
    isDone?: (now: Row | null) => boolean,
  ) {
    const read = () => this.db.unscoped(entity).findOneBy({ id: row.id } as FindOptionsWhere<Row>);
    return this.changeOf(work, row, read, isDone);
  }

  /**
   * As `changeThrough`, for something other than one row. `read` resolves to null once that is
   * gone.
   */
  async changeOf<Row>(
    work: Work[],
    row: Row,
    read: () => Promise<Row | null>,
    isDone?: (now: Row | null) => boolean,
  ) {
    const tickets = await this.requestAll(work);
    const isOver = isDone && (async () => isDone(await read()));
    return new Change(row, async (limits) => {
      await this.settlements.waitFor(tickets, limits, isOver);
      return read();
    });
  }

  /**
   * Asks for another run, because the infrastructure may have drifted. A nudge never shortens a
   * backoff.
   * @param mayBeEcho assumes that a run which is under way caused the change, and does not repeat
   * that run.
   */
  async nudge(kind: string, ids: string[], mayBeEcho = false): Promise<void> {
    const entries = await this.db.query<WakeUp & { isFree: boolean }>(
      `${NUDGE} AND kind = $1 AND resource_id = ANY($2) AND NOT ($3 AND lease_owner IS NOT NULL)
       RETURNING ${WAKE_COLUMNS}, lease_owner IS NULL AS "isFree"`,
      [kind, ids, mayBeEcho],
    );
    // A run that is under way sees the nudge as it ends.
    this.wakeAfterCommit(entries.filter(({ isFree }) => isFree));
  }

  /**
   * As `nudge`, for work whose input is rows that have committed. An entry that is nudged already
   * is not touched, since an entry that is nearly always locked can be neither leased nor renewed.
   */
  async remind({ name }: WorkKind, ids: string[]): Promise<void> {
    if (ids.length === 0) return;
    const entries = await this.db.query<WakeUp & { isFree: boolean }>(
      `${NUDGE} AND id IN (
         SELECT id FROM job_executions
         WHERE kind = $1 AND resource_id = ANY($2) AND (nudged AND due_at <= now()) IS NOT TRUE
         ORDER BY id FOR UPDATE)
       RETURNING ${WAKE_COLUMNS}, lease_owner IS NULL AS "isFree"`,
      [name, ids],
    );
    this.wakeAfterCommit(entries.filter(({ isFree }) => isFree));
  }

  /** A crash loses this reminder, so a `LeaderTask` must find the same rows. */
  remindAfterCommit(kind: WorkKind, ids: string[]): void {
    this.db.afterCommit(() => {
      this.remind(kind, ids).catch((err: unknown) => {
        log.warn({ err, kind: kind.name }, 'could not remind a worker; the leader will');
      });
    });
  }

  /** Ends the wait of work that threw `Pending`, once what it waits for has changed. */
  async wakePending(entryIds: string[]): Promise<void> {
    const entries = await this.db.query<WakeUp>(
      `UPDATE job_executions SET nudged = true, due_at = least(due_at, now())
       WHERE id = ANY($1) AND dead_at IS NULL RETURNING ${WAKE_COLUMNS}`,
      [entryIds],
    );
    this.wakeAfterCommit(entries);
  }

  /** For work that now serves several tenants, and so counts against no tenant's share of slots. */
  async shareAmongTenants(id: string): Promise<void> {
    await this.db.query('UPDATE job_executions SET tenant_id = NULL WHERE resource_id = $1', [id]);
  }

  /** Runs all of a deleted tenant's work once more, so that it finds its rows gone, and ends. */
  @Handles(TENANT_DELETED)
  async requestAllOf(tenantId: string): Promise<void> {
    await this.db.query(
      `UPDATE job_executions SET generation = generation + 1, due_at = now(), attempts = 0,
         reason = NULL, dead_at = NULL, updated_at = now()
       WHERE tenant_id = $1`,
      [tenantId],
    );
  }

  /** Nudges all work of these resources, for a caller that does not know their kinds. */
  async nudgeResources(ids: string[]): Promise<void> {
    await this.db.query(`${NUDGE} AND resource_id = ANY($1)`, [ids]);
  }

  /**
   * Nudges the work of some queues on a host, or with null the work that has no host, beginning
   * with what last ran longest ago. The sweep then enqueues the entries fairly.
   * @param only nudges only the entries of these resources, and those among the first `atOnce` that
   * have not run for an hour.
   */
  async nudgeStalest(queues: QueueName[], hostId: string | null, pace: Pace, only?: string[]) {
    await this.db.query(
      `WITH ranked AS (
         SELECT id, resource_id, updated_at, row_number() OVER (ORDER BY updated_at) AS rank
         FROM job_executions
         WHERE queue = ANY($1) AND host_id IS NOT DISTINCT FROM $2 AND ${IS_NUDGEABLE}),
       line AS (
         SELECT id, greatest(row_number() OVER (ORDER BY rank) - $3, 0) AS turn FROM ranked
         WHERE $5::uuid[] IS NULL OR resource_id = ANY($5)
           OR (rank <= $3 AND updated_at < now() - interval '1 hour'))
       UPDATE job_executions job
       SET nudged = true, due_at = least(due_at, now() + turn * $4 * interval '1 millisecond')
       FROM line WHERE job.id = line.id AND ${IS_NUDGEABLE}`,
      [queues, hostId, pace.atOnce, pace.thenEveryMs, only],
    );
  }

  /** Call this in the transaction that gives a resource another host. */
  async setHost(hostId: string | null, id: string): Promise<void> {
    const sql = 'UPDATE job_executions SET host_id = $1 WHERE resource_id = $2';
    await this.db.query(sql, [hostId, id]);
  }

  /**
   * Replaces a resource's entries with a tombstone, for another resource's worker that has seen its
   * infrastructure gone.
   */
  async recordDeleted(id: string): Promise<void> {
    await this.db.query(
      `WITH entries AS (DELETE FROM job_executions WHERE resource_id = $1)
       INSERT INTO tombstones (resource_id) VALUES ($1) ON CONFLICT DO NOTHING`,
      [id],
    );
  }

  /** The ids of the resources whose last request has not been carried out. */
  async unfinished(ids: string[]): Promise<Set<string>> {
    const rows = await this.db.query<{ id: string }>(
      `SELECT resource_id AS id FROM job_executions
       WHERE resource_id = ANY($1)
         AND (settled_generation < generation OR coalesce(dead_at, failing_since) IS NOT NULL)`,
      [ids],
    );
    return new Set(rows.map(({ id }) => id));
  }

  /** Whether each id belongs to a living resource or a deleted one. Unknown ids are left out. */
  async statesOf(ids: string[]): Promise<Map<string, 'alive' | 'deleted'>> {
    const rows = await this.db.query<{ id: string; state: 'alive' | 'deleted' }>(
      `SELECT resource_id AS id, 'alive' AS state FROM job_executions WHERE resource_id = ANY($1)
       UNION ALL SELECT resource_id, 'deleted' FROM tombstones WHERE resource_id = ANY($1)`,
      [ids],
    );
    return new Map(rows.map(({ id, state }) => [id, state]));
  }

  private wakeAfterCommit(entries: WakeUp[]): void {
    this.db.afterCommit(() => void this.queues.wake(entries));
  }
}
