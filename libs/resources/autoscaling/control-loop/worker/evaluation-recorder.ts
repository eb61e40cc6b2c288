import { Injectable } from '@nestjs/common';
import { Database, SECOND_MS } from '#platform';
import type { Term } from '#reconcile';
import { presentMetric } from '#resources/scaling-groups';
import { bucketOf, demandIn } from '#scaling';
import { MANIFEST_SEAT, STATUS_LASTS_MS } from '../../manifests/autoscaler.entity.js';
import type { Status } from '../../manifests/autoscaler.entity.js';
import { LOAD_EVERY_MS } from '../../load/group-load.entity.js';
import type { Finding } from './group-evaluation.js';
import { PassCache } from '../../worker/pass-cache.js';

const STATUS_EVERY_MS = 2 * SECOND_MS;
/** Stands for the demand among the totals, since no metric is without a name. */
const DEMAND = '';
/** One that went during the pass would fail the statement for all. */
const OF_GROUPS_THAT_REMAIN = 'JOIN scaling_groups g USING (id) FOR KEY SHARE OF g';

interface Page {
  status?: { text: string; version: number; atMs: number };
  load?: { text: string; atMs: number };
  /** Since `openedMs`. */
  sums: Map<string, { sum: number; count: number }>;
  openedMs: number;
}

function statusOf({ subject, verdict, conditions }: Finding): Status {
  const vote = subject.manifest && verdict.recommendations[0];
  const ofPolicies = subject.seats.flatMap(({ id }, at) => {
    const metric = id !== MANIFEST_SEAT && verdict.recommendations[at]?.metrics[0];
    return metric ? [[id, presentMetric(metric)] as const] : [];
  });
  return {
    policies: Object.fromEntries(ofPolicies),
    groupVersion: subject.group.version,
    conditions: [...(vote?.conditions ?? []), ...conditions],
    metrics: vote?.metrics.map(presentMetric) ?? [],
    explanation: verdict.explanation,
  };
}

/** Writes what passes find. A group in which nothing changes costs next to no writes. */
@Injectable()
export class Journal {
  private readonly pages = new PassCache<Page>();

  constructor(private readonly db: Database) {}

  /** For the transaction of a change, since rate policies and cooldowns must not forget one. */
  saveState(finding: Finding): Promise<void> {
    return this.saveStates([finding]);
  }

  async record(findings: Finding[], term: Term): Promise<void> {
    const [states, loads]: [Finding[], object[]] = [[], []];
    for (const finding of findings) {
      const key = `${term.number} ${finding.subject.group.id}`;
      const page = this.pages.get(key, () => ({ sums: new Map(), openedMs: finding.nowMs }));
      if (this.isStateDue(page, finding)) states.push(finding);
      loads.push(...this.loadRows(page, finding));
    }
    this.pages.endPass();
    if (states.length + loads.length === 0) return;
    await term.write(async () => {
      if (states.length > 0) await this.saveStates(states);
      if (loads.length > 0) await this.saveLoads(loads);
    });
  }

  private isStateDue(page: Page, { subject, verdict, conditions, nowMs }: Finding): boolean {
    const hasNewMemories = verdict.memories !== subject.memories;
    if (subject.seats.length === 0) return hasNewMemories;
    const { version } = subject.group;
    const text = [...verdict.explanation, ...conditions.map(({ message }) => message)].join();
    const ageMs = page.status?.version === version ? nowMs - page.status.atMs : Infinity;
    const lastsMs = text === page.status?.text ? STATUS_LASTS_MS / 2 : STATUS_EVERY_MS;
    if (!hasNewMemories && ageMs < lastsMs) return false;
    page.status = { text, version, atMs: nowMs };
    return true;
  }

  private loadRows(page: Page, { subject, verdict, load, nowMs }: Finding): object[] {
    const demand = demandIn(subject.seats, verdict);
    for (const [key, value] of demand === undefined ? load : [...load, [DEMAND, demand] as const]) {
      const { sum = 0, count = 0 } = page.sums.get(key) ?? {};
      page.sums.set(key, { sum: sum + value, count: count + 1 });
    }
    const { openedMs: atMs, sums } = page;
    if (nowMs - atMs < LOAD_EVERY_MS) return [];
    Object.assign(page, { sums: new Map(), openedMs: nowMs });

    const means = [...sums].map(
      ([key, { sum, count }]) => [key, Number((sum / count).toFixed(3))] as const,
    );
    const text = JSON.stringify(means);
    if (page.load?.text === text && bucketOf(page.load.atMs) === bucketOf(atMs)) return [];
    page.load = { text, atMs };
    const { [DEMAND]: mean, ...totals } = Object.fromEntries(means);
    return [{ id: subject.group.id, at: new Date(atMs), totals, demand: mean }];
  }

  private async saveStates(findings: Finding[]): Promise<void> {
    const rows = findings.map((it) => ({
      id: it.subject.group.id,
      at: new Date(it.nowMs),
      memories: it.verdict.memories,
      status: statusOf(it),
    }));
    await this.db.query(
      `INSERT INTO autoscaler_states (group_id, evaluated_at, memories, status)
       SELECT it.* FROM jsonb_to_recordset($1) AS it (id uuid, at timestamptz, memories jsonb, status jsonb)
       ${OF_GROUPS_THAT_REMAIN}
       ON CONFLICT (group_id) DO UPDATE SET
         evaluated_at = excluded.evaluated_at, memories = excluded.memories, status = excluded.status`,
      [JSON.stringify(rows)],
    );
  }

  private async saveLoads(rows: object[]): Promise<void> {
    await this.db.query(
      `INSERT INTO group_loads (group_id, at, totals, demand)
       SELECT it.* FROM jsonb_to_recordset($1) AS it (id uuid, at timestamptz, totals jsonb, demand float8)
       ${OF_GROUPS_THAT_REMAIN}
       ON CONFLICT DO NOTHING`,
      [JSON.stringify(rows)],
    );
  }
}
