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

const BEATS_PER_LEASE = 5;
const RETRY = { times: 5, afterMs: 50 };
/** A silence of this share of a lease may have let other workers' leases lapse. */
const STALL_SHARE = 0.75;

interface Beat {
  nowMs: number;
  /** The entries that no other worker has taken, and those of them that were not locked. */
  kept: string[];
  renewed: string[];
}

/** Renews this worker's leases, on a connection of its own. It also reads the database's clock. */
@Injectable()
export class LeaseRenewer implements OnModuleInit, OnApplicationShutdown {
  readonly leaseMs: number;
  readonly leases = new Set<Lease>();
  private readonly connection: DedicatedConnection;
  private readonly closing = new AbortController();
  private heardAtMs = Infinity;
  private stallEndedAtMs = -Infinity;

  constructor(
    @Inject(SETTINGS) settings: Settings,
    @Inject(WORKER_SETTINGS) { CLOUDYARD_LEASE_SECONDS }: WorkerSettings,
  ) {
    this.leaseMs = CLOUDYARD_LEASE_SECONDS * SECOND_MS;
    this.connection = new DedicatedConnection(settings.DATABASE_URL, 'leases');
  }

  async onModuleInit(): Promise<void> {
    // So that no run begins before the clock has been read.
    await this.beat();
    const pace = { everyMs: this.leaseMs / BEATS_PER_LEASE, signal: this.closing.signal };
    void repeat('lease renewal', pace, () => this.renew());
  }

  onApplicationShutdown(): void {
    this.closing.abort();
    this.connection.close();
  }

  /** False until the database has answered for a whole lease, in which a live worker renews its own. */
  get isSteady(): boolean {
    return !this.isStalled && performance.now() - this.stallEndedAtMs > this.leaseMs;
  }

  private get isStalled(): boolean {
    return performance.now() - this.heardAtMs > this.leaseMs * STALL_SHARE;
  }

  /** A busy resource's entry is locked so often that a lease's five turns could all miss it. */
  private async renew(): Promise<void> {
    for (let retries = 0; !(await this.beat()) && retries < RETRY.times; retries++) {
      await pause(RETRY.afterMs, this.closing.signal);
    }
  }

  /** True if it has renewed them all. One that is locked is not waited for, which would hold up the rest. */
  private async beat(): Promise<boolean> {
    const leases = [...this.leases].filter((lease) => !lease.signal.aborted);
    const askedAtMs = performance.now();
    const [beat] = await this.connection.query<Beat>(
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
    if (!beat) throw new Error('A SELECT without a table has one row');
    observeDatabaseClock(beat.nowMs, askedAtMs);
    if (this.isStalled) this.stallEndedAtMs = performance.now();
    this.heardAtMs = performance.now();

    const [kept, renewed] = [new Set(beat.kept), new Set(beat.renewed)];
    for (const lease of leases) {
      if (renewed.has(lease.entry.entryId)) lease.extend(askedAtMs + this.leaseMs);
      else if (!kept.has(lease.entry.entryId)) lease.end();
    }
    return renewed.size === kept.size;
  }
}
