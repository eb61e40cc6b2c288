import { Inject, Injectable } from '@nestjs/common';
import { databaseNow, Hooks, MINUTE_MS, SECOND_MS, TENANT_SLUGS, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { LeaderTask } from '#reconcile';
import type { Term } from '#reconcile';
import { METERED, TAKE_TRAFFIC } from '#resources/model';
import { UsageHistoryStore } from '../history/history.store.js';
import { ReportsStore } from '../reports/reports.store.js';
import { chargesOf } from './charges.js';
import { ContainerSampler } from './container-sampler.js';
import { readingsOf } from './readings.js';
import type { Round } from './round.js';

/** After a longer break, what was used in it cannot be put down to any one step. */
const LONGEST_BREAK_MS = 2 * MINUTE_MS;

/** Measures every resource, and adds that to its history and to its month. */
@Injectable()
export class UsageTask extends LeaderTask {
  readonly everyMs: number;
  private last?: { term: Term; atMs: number };

  constructor(
    @Inject(WORKER_SETTINGS) settings: WorkerSettings,
    private readonly hooks: Hooks,
    private readonly sampler: ContainerSampler,
    private readonly history: UsageHistoryStore,
    private readonly reports: ReportsStore,
  ) {
    super();
    this.everyMs = settings.CLOUDYARD_USAGE_SECONDS * SECOND_MS;
  }

  async perform(term: Term): Promise<void> {
    const at = databaseNow();
    const round = await this.measure(term, at.getTime());
    const readings = readingsOf(round);
    const tenantIds = [...new Set(readings.map(({ tenantId }) => tenantId))];
    const tenants =
      readings.length > 0 ? (await this.hooks.call(TENANT_SLUGS, tenantIds)).flat() : [];
    await term.write(async () => {
      const from = await this.reports.advanceClock(at);
      if (readings.length === 0) return;
      await this.history.record(readings, at);
      const charges = chargesOf(round, from.getTime(), at.getTime());
      await this.reports.add(charges, new Map(tenants.map(({ id, slug }) => [id, slug])));
    });
  }

  /** A leader compares only with its own earlier round, so no use is counted by two of them. */
  private async measure(term: Term, atMs: number): Promise<Round> {
    const resources = (await this.hooks.call(METERED)).flat();
    const sinceMs = this.last?.term === term ? atMs - this.last.atMs : Infinity;
    const followsLast = sinceMs > 0 && sinceMs <= LONGEST_BREAK_MS;
    this.last = { term, atMs };
    const counted = (await this.hooks.call(TAKE_TRAFFIC)).flatMap((byId) => [...byId]);
    const hostIds = new Set(resources.flatMap(({ container }) => container?.hostId ?? []));
    return {
      resources,
      samples: await this.sampler.sample(hostIds, followsLast),
      traffic: new Map(followsLast ? counted : []),
      seconds: followsLast ? sinceMs / SECOND_MS : 0,
    };
  }
}
