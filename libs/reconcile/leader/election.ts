import { setMaxListeners } from 'node:events';
import { Inject, Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap, OnModuleDestroy } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { Gauge } from 'prom-client';
import {
  ADVISORY_LOCKS,
  Database,
  DedicatedConnection,
  log,
  pause,
  pauseUntilTick,
  providersOf,
  repeat,
  SECOND_MS,
  SETTINGS,
  Shutdown,
  withContext,
} from '#platform';
import type { Settings } from '#platform';
import { WORKER_NAME } from '../worker-name.js';
import { LeaderTask } from './leader-task.js';
import type { Term } from './leader-task.js';

const HEARTBEAT_MS = SECOND_MS / 2;
/**
 * A frozen leader cannot release its lock, so Postgres ends its session after this long without a
 * statement.
 */
const SILENCE_LIMIT_MS = 5 * SECOND_MS;
/** After its term, a worker waits this long so that another can win the next election. */
const PAUSE_AFTER_TERM_MS = 2 * SECOND_MS;

const leading = new Gauge({ name: 'cloudyard_leader', help: '1 while this worker leads.' });
const lastTerm = new Gauge({
  name: 'cloudyard_leader_term',
  help: 'The last term that this worker held.',
});

/** Campaigns for leadership, and runs every `LeaderTask` while this worker leads. */
@Injectable()
export class Election implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly session: DedicatedConnection;
  private campaigning?: Promise<void>;

  constructor(
    @Inject(SETTINGS) settings: Settings,
    private readonly discovery: DiscoveryService,
    private readonly db: Database,
    private readonly shutdown: Shutdown,
  ) {
    // `Leadership.workers` finds the workers by the names of these sessions.
    const purpose = `worker ${WORKER_NAME}`;
    this.session = new DedicatedConnection(settings.DATABASE_URL, purpose, SILENCE_LIMIT_MS);
  }

  onApplicationBootstrap(): void {
    const pace = { everyMs: HEARTBEAT_MS, signal: this.shutdown.signal };
    this.campaigning = repeat('election', pace, () => this.campaign());
  }

  async onModuleDestroy(): Promise<void> {
    await this.campaigning;
    this.session.close();
  }

  private async campaign(): Promise<void> {
    const [won] = await this.session.query<{ term: string }>(
      `UPDATE leader_term
       SET term = term + 1, holder = $2, session_pid = pg_backend_pid(), elected_at = now(),
           asked_to_resign = false
       WHERE (SELECT pg_try_advisory_lock($1)) RETURNING term`,
      [ADVISORY_LOCKS.leader, WORKER_NAME],
    );
    if (!won) return;
    await this.lead(Number(won.term));
    await pause(PAUSE_AFTER_TERM_MS, this.shutdown.signal);
  }

  private async lead(number: number): Promise<void> {
    const termEnd = new AbortController();
    const { signal } = termEnd;
    setMaxListeners(0, signal);
    const term: Term = { number, signal, write: (work) => this.writeFenced(number, work) };
    log.info({ term: number }, 'leading');
    leading.set(1);
    lastTerm.set(number);

    for (const task of providersOf(this.discovery, LeaderTask)) {
      const pace = { everyMs: task.everyMs, signal };
      withContext({ signal }, () => {
        void repeat(task.constructor.name, pace, () => task.perform(term));
      });
    }
    try {
      do await pauseUntilTick(HEARTBEAT_MS, this.shutdown.signal);
      while (!this.shutdown.signal.aborted && (await this.isStillLeader(number)));
    } finally {
      termEnd.abort(new Error(`Term ${number} is over`));
      this.session.close();
      leading.set(0);
      log.info({ term: number }, 'no longer leading');
    }
  }

  /** Rejects if the session, and with it the lock, is lost. */
  private async isStillLeader(term: number): Promise<boolean> {
    const sql = 'SELECT 1 FROM leader_term WHERE term = $1 AND NOT asked_to_resign';
    return (await this.session.query(sql, [term])).length > 0;
  }

  private writeFenced<T>(term: number, work: () => Promise<T>): Promise<T> {
    return this.db.transaction(async () => {
      const result = await work();
      const held = await this.db.query('SELECT 1 FROM leader_term WHERE term = $1 FOR SHARE', [
        term,
      ]);
      if (held.length === 0) throw new Error(`Term ${term} is over`);
      return result;
    });
  }
}
