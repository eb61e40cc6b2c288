import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import {
  ApiError,
  currentContext,
  Database,
  FunctionTargets,
  onBehalfOf,
  SECOND_MS,
} from '#platform';
import type { Reply } from '#platform';
import { blocked, done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { JobsService } from '#resources/scaling-groups';
import { CRON_JOB, CronJob } from '../cron-job.entity.js';
import type { GroupCommand } from '../cron-job.entity.js';
import { CronJobsStore } from '../cron-jobs.store.js';
import { CronRun } from '../cron-run.entity.js';
import { UrlCaller } from './url-caller.js';

const INTERRUPTED: Reply = {
  isSuccess: false,
  statusCode: 0,
  response: 'Cut off when its worker stopped: outcome unknown. The request is not sent again.',
  durationMs: 0,
};

/**
 * Carries out a job's unfinished run. A run that has already started was interrupted, and is not
 * repeated.
 */
@Injectable()
export class CronJobReconciler extends Reconciler {
  readonly kind = CRON_JOB;

  constructor(
    private readonly db: Database,
    private readonly jobs: CronJobsStore,
    private readonly urls: UrlCaller,
    private readonly functions: FunctionTargets,
    private readonly groupJobs: JobsService,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const job = await this.db.unscoped(CronJob).findOneBy({ id: run.id });
    if (!job) return gone();
    const cronRun = await this.db
      .unscoped(CronRun)
      .findOneBy({ jobId: job.id, finishedAt: IsNull() });
    if (!cronRun) return done();

    if (cronRun.invocationId) return this.awaitInvocation(run, cronRun, cronRun.invocationId);
    if (cronRun.groupJobId) return this.awaitCommand(run, job, cronRun, cronRun.groupJobId);
    const { targetFunctionId: functionId, command } = job;
    if (command && cronRun.status === 'PENDING') return this.runCommand(run, job, cronRun, command);
    if (functionId && cronRun.status === 'PENDING') {
      await run.write(() => this.invoke(job, cronRun, functionId));
      return done(0);
    }

    let reply = INTERRUPTED;
    if (cronRun.status === 'PENDING') {
      if (!(await run.write(() => this.start(cronRun)))) return gone();
      reply = await this.urls.call(job, cronRun);
    }
    await run.write(() => this.finish(cronRun, reply));
    return done();
  }

  /** The invocation commits with the run's start, so a crash neither loses nor repeats it. */
  private async invoke({ id, targetPayload }: CronJob, cronRun: CronRun, functionId: string) {
    if (!(await this.jobs.recordInvocation(id))) return;
    const details = { run_id: cronRun.id, scheduled_at: cronRun.scheduledAt };
    const answer = await this.functions.enqueue(functionId, targetPayload, {
      type: 'cron',
      id,
      details,
    });
    const runs = this.db.unscoped(CronRun);
    await runs.update(cronRun.id, { status: 'RUNNING', startedAt: () => 'now()' });
    if (answer.refusal === undefined)
      await runs.update(cronRun.id, { invocationId: answer.invocationId });
    else await this.finish(cronRun, { ...INTERRUPTED, response: answer.refusal });
  }

  /** A run lasts as long as its invocation, and has the same result. */
  private async awaitInvocation(
    run: Run,
    cronRun: CronRun,
    invocationId: string,
  ): Promise<Outcome> {
    const end = await this.functions.resultOf(invocationId);
    if (!end) return blocked(SECOND_MS / 2, 'Its invocation has not ended.');
    const { isSuccess, summary: response, durationMs } = end;
    await run.write(() => this.finish(cronRun, { isSuccess, statusCode: 0, response, durationMs }));
    return done();
  }

  /** The group's job commits with the run's start, so a crash neither loses nor repeats it. */
  private async runCommand(run: Run, job: CronJob, cronRun: CronRun, command: GroupCommand) {
    const runs = () => this.db.unscoped(CronRun);
    const started = { status: 'RUNNING', startedAt: () => 'now()' } as const;
    const launch = async () => {
      const { row } = await this.groupJobs.run(command.group, command, 'cron');
      await this.jobs.recordInvocation(job.id);
      await runs().update(cronRun.id, { ...started, groupJobId: row.id });
    };
    try {
      await onBehalfOf(job, `cron job ${job.id}`, () => run.write(launch));
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      await run.write(async () => {
        await runs().update(cronRun.id, started);
        await this.finish(cronRun, { ...INTERRUPTED, response: error.message });
      });
    }
    return done(0);
  }

  /** A run lasts as long as its group's job, and has the same result. */
  private async awaitCommand(run: Run, job: CronJob, cronRun: CronRun, groupJobId: string) {
    const found = await onBehalfOf(job, `cron job ${job.id}`, () =>
      this.groupJobs.lookUp(groupJobId),
    );
    if (found && !found.finishedAt) return blocked(SECOND_MS, 'Its command has not ended.');
    const reply = found?.finishedAt
      ? {
          isSuccess: found.status === 'SUCCEEDED',
          response: found.statusReason ?? 'It exited with code 0.',
          durationMs: found.finishedAt.getTime() - found.createdAt.getTime(),
        }
      : { response: 'Its job was deleted with its group, so its outcome is unknown.' };
    await run.write(() => this.finish(cronRun, { ...INTERRUPTED, ...reply }));
    return done();
  }

  /** False if the job has been deleted meanwhile. */
  private async start({ id, jobId }: CronRun): Promise<boolean> {
    const isClaimed = await this.jobs.claim(jobId);
    await this.db.unscoped(CronRun).update(id, { status: 'RUNNING', startedAt: () => 'now()' });
    // A worker that is stopping leaves the run to another.
    currentContext().signal?.throwIfAborted();
    return isClaimed;
  }

  private async finish({ id, jobId }: CronRun, { isSuccess, ...answer }: Reply): Promise<void> {
    await this.jobs.releaseClaim(jobId);
    const status = isSuccess ? 'SUCCESS' : 'FAILED';
    await this.db.unscoped(CronRun).update(id, { ...answer, status, finishedAt: () => 'now()' });
  }
}
