import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { currentContext, Database, FunctionTargets, SECOND_MS } from '#platform';
import type { Reply } from '#platform';
import { blocked, done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { CRON_JOB, CronJob } from '../cron-job.entity.js';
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
    const { targetFunctionId: functionId } = job;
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
