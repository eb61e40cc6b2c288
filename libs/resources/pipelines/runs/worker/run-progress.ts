// Pure functions of a run's rows and the time, which say what the run does next and how it ends.
import { SECOND_MS } from '#platform';
import { tenantShareOf } from '#reconcile';
import { DEFAULT_TIMEOUT_SECONDS } from '../../config/config.dto.js';
import type { Completion, PipelineRun } from '../run.entity.js';
import { titleOf } from '../../steps/step.entity.js';
import type { Step } from '../../steps/step.entity.js';

export const hasEnded = ({ status }: Step): boolean => status !== 'QUEUED' && status !== 'RUNNING';

const isCleanedUp = (step: Step) => hasEnded(step) && step.address === null;

/** The steps to work on now, all of one stage. None once the run has nothing more to do. */
export function currentSteps(steps: Step[]): Step[] {
  const first = steps.find((step) => !isCleanedUp(step) || step.status !== 'SUCCEEDED');
  return steps.filter((step) => step.stageNumber === first?.stageNumber && !isCleanedUp(step));
}

function timeoutOf(what: string, startedAt: Date | null, seconds: number, nowMs: number) {
  if (!startedAt || nowMs < startedAt.getTime() + seconds * SECOND_MS) return undefined;
  const completion: Completion = {
    status: 'FAILED',
    reason: `${what} timed out after ${seconds} s.`,
  };
  return completion;
}

/** How the run ends if it must stop now, because it was canceled, has failed or has timed out. */
export function runStopOf({ stop, startedAt, definition }: PipelineRun, nowMs: number) {
  const seconds = definition.config.timeout_seconds ?? DEFAULT_TIMEOUT_SECONDS;
  return stop ?? timeoutOf('The run', startedAt, seconds, nowMs);
}

export const stepStopOf = (run: PipelineRun, step: Step, nowMs: number): Completion | undefined =>
  step.stop ??
  runStopOf(run, nowMs) ??
  timeoutOf('It', step.startedAt, step.spec.timeout_seconds ?? Infinity, nowMs);

/** A run whose steps all succeeded has succeeded, even if a cancel was on its way. */
export function completionOf(run: PipelineRun, steps: Step[], nowMs: number): Completion {
  if (steps.every(({ status }) => status === 'SUCCEEDED'))
    return { status: 'SUCCEEDED', reason: null };
  const failures = steps
    .filter(({ status }) => status === 'FAILED')
    .map((step) => [`The step ${titleOf(step)} failed.`, step.statusReason].join(' '));
  if (!run.stop && failures.length > 0) return { status: 'FAILED', reason: failures.join(' ') };
  return runStopOf(run, nowMs) ?? { status: 'FAILED', reason: 'Not all of its steps ran.' };
}

/** What the steps are doing, for the run's status reason. */
export function activityOf(steps: Step[]): string {
  const running = steps.filter((step) => step.status === 'RUNNING' && !step.statusReason);
  const sentences = running.length > 0 ? [`Running ${running.map(titleOf).join(', ')}.`] : [];
  for (const step of steps) {
    if (!hasEnded(step) && step.statusReason)
      sentences.push(`${titleOf(step)}: ${step.statusReason}`);
  }
  return sentences.join(' ');
}

/** A pipeline's oldest unfinished run. The pipeline's other runs wait for this one. */
export type RunCandidate = Pick<PipelineRun, 'id' | 'tenantId' | 'status'> & {
  /** No host had capacity at the run's last try, so the run is not expected to take a slot. */
  awaitsCapacity?: boolean;
};

/**
 * The ids of the runs that may start now, oldest first. A tenant that has used its share of the
 * slots does not block other tenants.
 */
export function admissible(candidates: RunCandidate[], slots: number): string[] {
  const taken = candidates.filter(({ status }) => status === 'RUNNING');
  const admitted: string[] = [];
  for (const candidate of candidates.filter(({ status }) => status === 'QUEUED')) {
    if (taken.length >= slots) break;
    const own = taken.filter(({ tenantId }) => tenantId === candidate.tenantId);
    if (own.length >= tenantShareOf(slots)) continue;
    if (!candidate.awaitsCapacity) taken.push(candidate);
    admitted.push(candidate.id);
  }
  return admitted;
}
