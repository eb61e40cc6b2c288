// What a job's instance says of the job. All of it is pure.
import { SECOND_MS } from '#platform';
import type { Instance } from '#resources/instances';
import type { Job } from '../job.entity.js';

export type JobEnd = Pick<Job, 'status' | 'statusReason' | 'exitCode'>;

const CANCELED: JobEnd = { status: 'CANCELED', statusReason: 'It was canceled.', exitCode: null };

const failure = (statusReason: string, exitCode: number | null = null): JobEnd => ({
  status: 'FAILED',
  statusReason,
  exitCode,
});

/** How the job ends if it must be stopped now. */
export function stopOf(job: Job, nowMs: number): JobEnd | undefined {
  if (job.isCanceled) return CANCELED;
  const isOverdue = nowMs - job.createdAt.getTime() > job.timeoutSeconds * SECOND_MS;
  return isOverdue ? failure(`It was stopped after its ${job.timeoutSeconds} s.`) : undefined;
}

export const withoutInstance = (job: Job): JobEnd =>
  job.isCanceled ? CANCELED : failure('Its instance was deleted, so its outcome is unknown.');

/** Undefined while the command runs, or may yet run. */
export function endOf(job: Job, instance: Instance, nowMs: number): JobEnd | undefined {
  const stop = stopOf(job, nowMs);
  const { wanted, status, statusReason, lastExit, hasRun } = instance;
  if (wanted === 'abandoned') return failure(`It could not start. ${statusReason}`);
  if (status === 'ERROR') return failure(`Its outcome is unknown. ${statusReason}`);
  if (wanted !== 'stopped' || status !== 'STOPPED') return hasRun ? undefined : stop;
  if (!lastExit)
    return stop ?? failure('Its container was stopped or removed before it was seen to exit.');
  if (lastExit.code === 0) return { status: 'SUCCEEDED', statusReason: null, exitCode: 0 };
  return failure(statusReason ?? `It exited with code ${lastExit.code}.`, lastExit.code);
}
