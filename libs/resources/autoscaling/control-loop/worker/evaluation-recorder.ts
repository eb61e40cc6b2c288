import { Injectable } from '@nestjs/common';
import { SECOND_MS } from '#platform';
import type { Term } from '#reconcile';
import { GroupSnapshotsStore } from '#resources/scaling-groups';
import { bucketOf, demandIn } from '#scaling';
import { GroupLoad, LOAD_EVERY_MS } from '../../load/group-load.entity.js';
import { GroupLoadsStore } from '../../load/group-loads.store.js';
import { PassCache } from '../../worker/pass-cache.js';
import { AutoscalerState, STATUS_LASTS_MS } from '../autoscaler-state.entity.js';
import { AutoscalerStatesStore } from '../autoscaler-states.store.js';
import { stateOf } from './group-evaluation.js';
import type { GroupEvaluation } from './group-evaluation.js';

const STATUS_EVERY_MS = 2 * SECOND_MS;
/** The key of the demand among the metrics' sums. No metric has an empty name. */
const DEMAND = '';

/** What this leader has written of one group, and the load that it has yet to write. */
interface WriteState {
  lastStatus?: { text: string; version: number; atMs: number };
  lastLoad?: { text: string; atMs: number };
  /** The samples of each metric since `windowStartMs`. */
  sums: Map<string, { sum: number; count: number }>;
  windowStartMs: number;
}

/** Writes each group's status and load history. A group that does not change is seldom written. */
@Injectable()
export class EvaluationRecorder {
  private readonly writeStates = new PassCache<WriteState>();

  constructor(
    private readonly groups: GroupSnapshotsStore,
    private readonly states: AutoscalerStatesStore,
    private readonly loads: GroupLoadsStore,
  ) {}

  /**
   * Runs in the transaction that changes the count, so rate policies and cooldowns miss no change.
   */
  saveState(evaluation: GroupEvaluation): Promise<void> {
    return this.states.upsertAll([stateOf(evaluation)]);
  }

  async recordPass(evaluations: GroupEvaluation[], term: Term): Promise<void> {
    const states: AutoscalerState[] = [];
    const loads: GroupLoad[] = [];
    for (const evaluation of evaluations) {
      const key = `${term.number} ${evaluation.target.group.id}`;
      const written = this.writeStates.get(key, () => ({
        sums: new Map(),
        windowStartMs: evaluation.nowMs,
      }));
      if (takeStateIfDue(written, evaluation)) states.push(stateOf(evaluation));
      const load = accumulateLoad(written, evaluation);
      if (load) loads.push(load);
    }
    this.writeStates.endPass();
    if (states.length + loads.length === 0) return;

    await term.write(async () => {
      // A group that was deleted during the pass would fail the statements for all groups.
      const groupIds = [...states, ...loads].map(({ groupId }) => groupId);
      const existing = await this.groups.lockExisting(groupIds);
      await this.states.upsertAll(states.filter(({ groupId }) => existing.has(groupId)));
      await this.loads.insertAll(loads.filter(({ groupId }) => existing.has(groupId)));
    });
  }
}

/** Returns whether the group's state must be written now, and if so counts it as written. */
function takeStateIfDue(written: WriteState, evaluation: GroupEvaluation): boolean {
  const { target, decision, conditions, nowMs } = evaluation;
  const hasNewHistory = decision.memories !== target.memories;
  if (target.recommenders.length === 0) return hasNewHistory;

  const { lastStatus } = written;
  const { version } = target.group;
  const text = [...decision.explanation, ...conditions.map(({ message }) => message)].join();
  const ageMs = lastStatus?.version === version ? nowMs - lastStatus.atMs : Infinity;
  const intervalMs = text === lastStatus?.text ? STATUS_LASTS_MS / 2 : STATUS_EVERY_MS;
  if (!hasNewHistory && ageMs < intervalMs) return false;
  written.lastStatus = { text, version, atMs: nowMs };
  return true;
}

/** Adds a pass's load to the window. At the window's end, returns its means as a row to write. */
function accumulateLoad(written: WriteState, evaluation: GroupEvaluation): GroupLoad | undefined {
  const { target, decision, load, nowMs } = evaluation;
  const { windowStartMs: atMs, sums, lastLoad } = written;
  const demand = demandIn(target.recommenders, decision);
  for (const [key, value] of demand === undefined ? load : [...load, [DEMAND, demand] as const]) {
    const { sum, count } = sums.get(key) ?? { sum: 0, count: 0 };
    sums.set(key, { sum: sum + value, count: count + 1 });
  }
  if (nowMs - atMs < LOAD_EVERY_MS) return undefined;

  Object.assign(written, { sums: new Map(), windowStartMs: nowMs });
  const means = [...sums].map(
    ([key, { sum, count }]) => [key, Number((sum / count).toFixed(3))] as const,
  );
  const text = JSON.stringify(means);
  // An unchanged load is written only once in each bucket of the forecast.
  if (lastLoad?.text === text && bucketOf(lastLoad.atMs) === bucketOf(atMs)) return undefined;
  written.lastLoad = { text, atMs };
  const { [DEMAND]: meanDemand = null, ...totals } = Object.fromEntries(means);
  return { groupId: target.group.id, at: new Date(atMs), totals, demand: meanDemand };
}
