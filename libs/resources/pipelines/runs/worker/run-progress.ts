// What a run does next, and how it ends: pure functions of its rows and the time.
import { SECOND_MS } from '#platform';
import { tenantShareOf } from '#reconcile';
import { DEFAULT_TIMEOUT_SECONDS } from '../../config/config.dto.js';
import type { Ending, PipelineRun } from '../run.entity.js';
import { titleOf } from '../../steps/step.entity.js';
import type { Step } from '../../steps/step.entity.js';

export const isOver = ({ status }: Step): boolean => status !== 'QUEUED' && status !== 'RUNNING';

const isSettled = (step: Step) => isOver(step) && step.address === null;

/** The steps to work on now, all of one stage. None once the run has nothing more to do. */
export function currentSteps(steps: Step[]): Step[] {
  const first = steps.find((step) => !isSettled(step) || step.status !== 'SUCCEEDED');
  return steps.filter((step) => step.stageNumber === first?.stageNumber && !isSettled(step));
}

function lateness(what: string, startedAt: Date | null, seconds: number, nowMs: number) {
  if (!startedAt || nowMs < startedAt.getTime() + seconds * SECOND_MS) return undefined;
  const ending: Ending = { status: 'FAILED', reason: `${what} timed out after ${seconds} s.` };
  return ending;
}

/** Why a run must not go on, if there is a reason. */
export function stopOf({ stop, startedAt, recipe }: PipelineRun, nowMs: number) {
  const seconds = recipe.config.timeout_seconds ?? DEFAULT_TIMEOUT_SECONDS;
  return stop ?? lateness('The run', startedAt, seconds, nowMs);
}

export const stepStopOf = (run: PipelineRun, step: Step, nowMs: number): Ending | undefined =>
  step.stop ??
  stopOf(run, nowMs) ??
  lateness('It', step.startedAt, step.spec.timeout_seconds ?? Infinity, nowMs);

/** A run whose steps all succeeded has succeeded, even if a cancel was on its way. */
export function endingOf(run: PipelineRun, steps: Step[], nowMs: number): Ending {
  if (steps.every(({ status }) => status === 'SUCCEEDED'))
    return { status: 'SUCCEEDED', reason: null };
  const failures = steps
    .filter(({ status }) => status === 'FAILED')
    .map((step) => `The step ${titleOf(step)} failed. ${step.statusReason ?? ''}`);
  if (!run.stop && failures.length > 0) return { status: 'FAILED', reason: failures.join(' ') };
  return stopOf(run, nowMs) ?? { status: 'FAILED', reason: 'Not all of its steps ran.' };
}

export function activityOf(steps: Step[]): string {
  const running = steps.filter((step) => step.status === 'RUNNING' && !step.statusReason);
  const waiting = steps.filter((step) => !isOver(step) && step.statusReason);
  return [
    ...(running.length > 0 ? [`Running ${running.map(titleOf).join(', ')}.`] : []),
    ...waiting.map((step) => `${titleOf(step)}: ${step.statusReason ?? ''}`),
  ].join(' ');
}

/** A pipeline's oldest unfinished run. Its others wait for that one. */
export type Head = Pick<PipelineRun, 'id' | 'tenantId' | 'status'> & {
  /** No host had room at its last try, so it is not counted on to take a slot. */
  awaitsRoom?: boolean;
};

/** Those that may start now, oldest first. A tenant at its share holds up no other. */
export function admissible(heads: Head[], slots: number): string[] {
  const taken = heads.filter(({ status }) => status === 'RUNNING');
  const admitted: string[] = [];
  for (const head of heads.filter(({ status }) => status === 'QUEUED')) {
    if (taken.length >= slots) break;
    const own = taken.filter(({ tenantId }) => tenantId === head.tenantId);
    if (own.length >= tenantShareOf(slots)) continue;
    if (!head.awaitsRoom) taken.push(head);
    admitted.push(head.id);
  }
  return admitted;
}
