import { Inject, Injectable } from '@nestjs/common';
import { Hooks, SECOND_MS, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { LeaderTask } from '#reconcile';
import type { Term } from '#reconcile';
import { PROBLEMS } from '#resources/model';
import type { Problem } from '#resources/model';
import type { Alert } from '../alert.entity.js';
import { AlertsStore } from '../alerts.store.js';
import { AlertRecorder } from './alert-recorder.js';
import { review } from './review.js';
import type { Round, Track } from './review.js';

const LOOKS_PER_HOLD = 4;
const LONGEST_PAUSE_MS = 5 * SECOND_MS;

/** Asks each folder for its problems, and opens and ends alerts. */
@Injectable()
export class AlertWatchTask extends LeaderTask {
  readonly everyMs: number;
  private readonly holdMs: number;
  private memory?: { term: Term; tracks: Map<string, Track> };

  constructor(
    @Inject(WORKER_SETTINGS) settings: WorkerSettings,
    private readonly hooks: Hooks,
    private readonly store: AlertsStore,
    private readonly recorder: AlertRecorder,
  ) {
    super();
    this.holdMs = settings.CLOUDYARD_ALERT_SECONDS * SECOND_MS;
    this.everyMs = Math.min(this.holdMs / LOOKS_PER_HOLD, LONGEST_PAUSE_MS);
  }

  async perform(term: Term): Promise<void> {
    const before = this.memory?.term === term ? this.memory.tracks : new Map<string, Track>();
    const open = await this.store.allOpen();
    const watchedIds = new Set([...open, ...before.values()].map(({ subjectId }) => subjectId));
    const { problems, failures } = await this.findProblems([...watchedIds]);
    const { tracks, changes } = review(before, {
      problems,
      isComplete: failures.length === 0,
      open,
      isDisabled: await this.readRules(open, problems),
      holdMs: this.holdMs,
      nowMs: performance.now(),
    });
    this.memory = { term, tracks };
    await this.recorder.record(term, changes);
    if (failures.length > 0) throw failures[0];
  }

  /** A handler that fails keeps no other's problems from being told. */
  private async findProblems(watchedIds: string[]) {
    const problems: Problem[] = [];
    const failures: unknown[] = [];
    for (const handler of this.hooks.handlersOf(PROBLEMS)) {
      try {
        for (const problem of await handler(watchedIds)) problems.push(problem);
      } catch (error) {
        failures.push(error);
      }
    }
    return { problems, failures };
  }

  private async readRules(open: Alert[], problems: Problem[]): Promise<Round['isDisabled']> {
    const subjects = problems
      .filter(({ isUncertain }) => !isUncertain)
      .map(({ subject }) => subject);
    const scopes = [...new Set([...open, ...subjects].map(({ tenantId }) => tenantId))];
    const rules = scopes.length > 0 ? await this.store.disabledRulesOf(scopes) : [];
    const disabled = new Set(rules.map(({ tenantId, rule }) => `${tenantId} ${rule}`));
    return (scope, rule) => disabled.has(`${scope} ${rule}`);
  }
}
