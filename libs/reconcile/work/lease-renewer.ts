import { Inject, Injectable } from '@nestjs/common';
import type { OnApplicationShutdown, OnModuleInit } from '@nestjs/common';
import {
  DedicatedConnection,
  observeDatabaseClock,
  pause,
  repeat,
  SECOND_MS,
  SETTINGS,
  WORKER_SETTINGS,
} from '#platform';
import type { Settings, WorkerSettings } from '#platform';
import type { Lease } from './lease.js';

const RENEWALS_PER_LEASE = 6;
const RETRY = { times: 5, afterMs: 50 };
/** If the database does not answer for this share of a lease, other workers' leases may have lapsed. */
const STALL_SHARE = 0.75;

interface Renewal {
  nowMs: number;
  /**
   * `kept` are the entries that no other worker has taken. `renewed` are those of them that were
   * not locked.
   */
  kept: string[];
  renewed: string[];
}

/** Renews this worker's leases on a dedicated connection, and samples the database's clock. */
@Injectable()
export class LeaseRenewer implements OnModuleInit, OnApplicationShutdown {
  readonly leaseMs: number;
  readonly leases = new Set<Lease>();
  private readonly connection: DedicatedConnection;
  private readonly closing = new AbortController();
  private answeredAtMs = Infinity;
  private stallEndedAtMs = -Infinity;

  constructor(
    @Inject(SETTINGS) settings: Settings,
    @Inject(WORKER_SETTINGS) { CLOUDYARD_LEASE_SECONDS }: WorkerSettings,
  ) {
    this.leaseMs = CLOUDYARD_LEASE_SECONDS * SECOND_MS;
    this.connection = new DedicatedConnection(settings.DATABASE_URL, 'leases');
  }

  async onModuleInit(): Promise<void> {
    // No run may begin before the database's clock has been read.
    await this.renewOnce();
    const pace = { everyMs: this.leaseMs / RENEWALS_PER_LEASE, signal: this.closing.signal };
    void repeat('lease renewal', pace, () => this.renew());
  }

  onApplicationShutdown(): void {
    this.closing.abort();
    this.connection.close();
  }

  /**
   * After a stall, false until the database has answered for a whole lease, in which every live
   * worker renews its leases.
   */
  get isSteady(): boolean {
    return !this.isStalled && performance.now() - this.stallEndedAtMs > this.leaseMs;
  }

  private get isStalled(): boolean {
    return performance.now() - this.answeredAtMs > this.leaseMs * STALL_SHARE;
  }

  /**
   * Retries, since a busy resource's entry is locked so often that all the renewals within a lease
   * could miss it.
   */
  private async renew(): Promise<void> {
    for (let retries = 0; !(await this.renewOnce()) && retries < RETRY.times; retries++) {
      await pause(RETRY.afterMs, this.closing.signal);
    }
  }

  /**
   * True if every lease was renewed. A locked entry is skipped, since waiting for it would hold up
   * the rest.
   */
  private async renewOnce(): Promise<boolean> {
    const leases = [...this.leases].filter((lease) => !lease.signal.aborted);
    const askedAtMs = performance.now();
    const [renewal] = await this.connection.query<Renewal>(
      `WITH kept AS (
         SELECT id, fencing_token FROM job_executions WHERE lease_owner IS NOT NULL
           AND (id, fencing_token) IN (SELECT * FROM unnest($1::uuid[], $2::bigint[]))),
       renewed AS (
         UPDATE job_executions
         SET lease_expires_at = clock_timestamp() + $3 * interval '1 millisecond'
         WHERE id IN (
           SELECT id FROM job_executions
           WHERE (id, fencing_token) IN (TABLE kept) AND lease_owner IS NOT NULL
           FOR UPDATE SKIP LOCKED)
         RETURNING id)
       SELECT ARRAY(SELECT id::text FROM kept) AS kept, ARRAY(SELECT id::text FROM renewed) AS renewed,
              (extract(epoch FROM clock_timestamp()) * 1000)::float8 AS "nowMs"`,
      [
        leases.map(({ entry }) => entry.entryId),
        leases.map(({ entry }) => entry.token),
        this.leaseMs,
      ],
    );
    if (!renewal) throw new Error('A SELECT without a table has one row');
    observeDatabaseClock(renewal.nowMs, askedAtMs);
    if (this.isStalled) this.stallEndedAtMs = performance.now();
    this.answeredAtMs = performance.now();

    const [kept, renewed] = [new Set(renewal.kept), new Set(renewal.renewed)];
    for (const lease of leases) {
      if (renewed.has(lease.entry.entryId)) lease.extend(askedAtMs + this.leaseMs);
      else if (!kept.has(lease.entry.entryId)) lease.end();
    }
    return renewed.size === kept.size;
  }
}
