import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import {
  ApiError,
  asStored,
  currentContext,
  Database,
  ERROR_STATUS,
  Handles,
  MINUTE_MS,
  SECOND_MS,
  withContext,
} from '#platform';
import { again, gone, Ledger, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { BUILD_ENDED } from '#resources/builds';
import { pathIn } from '#text';
import { firstFaultOf, keyOf, placeOf } from '../../file/entry.js';
import type { Entry } from '../../file/entry.js';
import type { Step } from '../../plan/step.js';
import { Stack } from '../../stack.entity.js';
import type { StackResource } from '../../stack.entity.js';
import { STACK_RUN, StackRun } from '../run.entity.js';
import { asAuthor, StackRuns } from '../runs.js';
import { failureOf, nextStep, rollbackOf, unfinishedSteps } from './progress.js';
import { StepActions } from './step-actions.js';

/** Most changes settle within seconds, and someone is waiting for them. */
const RECHECK_MS = 150;
/** For builds, whose end wakes the run, and for whatever has taken a minute without news. */
const SLOW_RECHECK_MS = SECOND_MS;
/** What a deleted resource has left, such as a canceled build in its VPC, takes a moment to go. */
const IN_USE_PATIENCE_MS = 30 * SECOND_MS;

/** Undoes a step's transaction, because the run has been canceled meanwhile. */
class RunHasEnded extends Error {}

/** What a stack owns once a step stands like this. */
function ownedAfter(owned: StackResource[], step: Step, fields?: string[]): StackResource[] {
  const { kind, name, resourceId: id, endpoint } = step;
  const isSame = (it: StackResource) => keyOf(it) === keyOf(step);
  if (step.action === 'delete')
    return step.status === 'DONE' ? owned.filter((it) => !isSame(it)) : owned;
  if (kind === 'Build' || !id || step.refusalStatus) return owned;
  if (fields) return [...owned.filter((it) => !isSame(it)), { kind, name, id, endpoint, fields }];
  return owned.map((it) => (isSame(it) ? { ...it, endpoint } : it));
}

/**
 * Each step's change commits together with the record that it was made, so none is made twice, and
 * a stack owns all that it has made.
 */
@Injectable()
export class StackRunReconciler extends Reconciler {
  readonly kind = STACK_RUN;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly runs: StackRuns,
    private readonly actions: StepActions,
  ) {
    super();
  }

  async reconcile(work: Run): Promise<Outcome> {
    const run = await this.db.unscoped(StackRun).findOneBy({ id: work.id });
    if (!run || run.finishedAt) return gone();
    try {
      return await asAuthor(run.author, run.tenantId, () => this.advance(run, work));
    } catch (error) {
      if (error instanceof RunHasEnded) return gone();
      throw error;
    }
  }

  /** A run that keeps failing is ended, so that its stack does not say that it is being applied. */
  override async explain(id: string, { reason, isFailure }: Setback): Promise<void> {
    const run = await this.db.unscoped(StackRun).findOneBy({ id, finishedAt: IsNull() });
    if (!run) return;
    if (isFailure) {
      await asAuthor(run.author, run.tenantId, () => this.runs.end(id, 'FAILED', reason));
      await this.ledger.request(STACK_RUN, run);
    } else if (run.statusReason !== reason) {
      await this.db
        .unscoped(StackRun)
        .update({ id, finishedAt: IsNull() }, { statusReason: reason });
    }
  }

  @Handles(BUILD_ENDED)
  async wake(tenantId: string): Promise<void> {
    const where = { tenantId, finishedAt: IsNull() };
    const runs = await this.db.unscoped(StackRun).find({ where, select: { id: true } });
    await this.ledger.remind(
      STACK_RUN,
      runs.map(({ id }) => id),
    );
  }

  private async advance(run: StackRun, work: Run): Promise<Outcome> {
    await this.observeSteps(run, work);
    await this.startSteps(run, work);
    const waiting = unfinishedSteps(run);
    if (waiting.length > 0) {
      const started = waiting.filter(({ status }) => status === 'ACCEPTED');
      const isSlow =
        started.every(({ kind }) => kind === 'Build') ||
        Date.now() - run.updatedAt.getTime() > MINUTE_MS;
      const names = (started.length > 0 ? started : waiting)
        .slice(0, 3)
        .map((it) => `${it.kind} ${it.name}`);
      return again(isSlow ? SLOW_RECHECK_MS : RECHECK_MS, `Waiting for ${names.join(', ')}.`);
    }

    for (const [at, step] of run.steps.entries()) {
      if (step.action !== 'none' || failureOf(run)) continue;
      await this.recordIfChanged(run, work, at, await this.actions.checkUnchanged(step));
    }
    const failure = failureOf(run);
    return gone(() =>
      asAuthor(run.author, run.tenantId, () =>
        this.runs.end(run.id, failure ? 'FAILED' : 'SUCCEEDED', failure ?? null),
      ),
    );
  }

  private async observeSteps(run: StackRun, work: Run): Promise<void> {
    for (const step of unfinishedSteps(run).filter(({ status }) => status === 'ACCEPTED')) {
      await this.recordIfChanged(
        run,
        work,
        run.steps.indexOf(step),
        await this.actions.observe(run, step),
      );
    }
  }

  private async startSteps(run: StackRun, work: Run): Promise<void> {
    const isPending = run.steps.some(({ status }) => status === 'PENDING');
    const entries = isPending ? await this.runs.entriesOf(run) : [];
    for (;;) {
      const rollback = rollbackOf(run);
      if (rollback.length > 0) {
        Object.assign(run, await work.write(() => this.save(run, [...run.steps, ...rollback])));
      }
      const at = nextStep(run, entries);
      const step = at === undefined ? undefined : run.steps[at];
      if (at === undefined || !step) return;
      try {
        Object.assign(run, await work.write(() => this.start(run, at, step, entries[at])));
      } catch (error) {
        if (!(error instanceof ApiError) || error.type === 'UNAVAILABLE') throw error;
        const isInUse = error.type === 'CONFLICT' && run.action === 'delete' && run.stackId;
        if (isInUse && Date.now() - run.updatedAt.getTime() < IN_USE_PATIENCE_MS) return;
        const place = entries[at]
          ? placeOf(entries[at], pathIn(firstFaultOf(error)[0]))
          : step.place;
        const refusal = { reason: error.message, refusalStatus: ERROR_STATUS[error.type], place };
        await this.recordIfChanged(run, work, at, { ...step, ...refusal, status: 'FAILED' });
      }
    }
  }

  private async start(
    run: StackRun,
    at: number,
    planned: Step,
    entry?: Entry,
  ): Promise<Partial<StackRun>> {
    const stack = run.stackId ? await this.db.owned(Stack, 'stack').lookUp(run.stackId) : undefined;
    const warnings: string[] = [];
    const { step, fields } = await withContext({ ...currentContext(), warnings }, async () =>
      entry
        ? this.actions.apply(run, entry, stack?.resources ?? [])
        : { step: await this.actions.remove(run, planned), fields: undefined },
    );
    return this.save(
      run,
      run.steps.with(at, { ...step, warnings: [...(step.warnings ?? []), ...warnings] }),
      step,
      fields,
    );
  }

  private async recordIfChanged(run: StackRun, work: Run, at: number, step: Step): Promise<void> {
    if (isDeepStrictEqual(asStored(step), asStored(run.steps[at]))) return;
    Object.assign(run, await work.write(() => this.save(run, run.steps.with(at, step), step)));
  }

  /** The locks come after those of the step's own change, as in a request that starts a run. */
  private async save({ id }: StackRun, steps: Step[], changed?: Step, fields?: string[]) {
    const { run, stack } = (await this.runs.lockUnfinished(id)) ?? {};
    if (!run) throw new RunHasEnded();
    if (stack && changed) {
      const resources = ownedAfter(stack.resources, changed, fields);
      await this.db.owned(Stack, 'stack').update(stack, { resources });
    }
    const { updatedAt } = await this.runs.rows.update(run, { steps });
    return { steps, updatedAt };
  }
}
