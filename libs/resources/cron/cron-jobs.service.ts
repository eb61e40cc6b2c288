import { Injectable } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import {
  assertVersion,
  Database,
  FunctionTargets,
  invalidField,
  pageOf,
  withPasswordOf,
} from '#platform';
import type { ExpectedVersion, Page, PageQuery } from '#platform';
import { Ledger, nextOccurrence } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { Dependencies } from '#resources/model';
import type { CreateCronJobDto, UpdateCronJobDto } from './cron-job.dto.js';
import { CRON_JOB, CronJob } from './cron-job.entity.js';
import { CronRun } from './cron-run.entity.js';

const MAX_JOBS = 100;

@Injectable()
export class CronJobsService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly history: History,
    private readonly functions: FunctionTargets,
    private readonly dependencies: Dependencies,
  ) {}

  private get jobs() {
    return this.db.owned(CronJob, 'cron job');
  }

  async create(request: CreateCronJobDto): Promise<CronJob> {
    const { name, schedule, timezone } = request;
    await this.quotas.lock();
    await this.jobs.assertRoom(MAX_JOBS);
    const job = await this.jobs.insert({
      name,
      schedule,
      timezone,
      ...(await this.targetOf(request)),
      targetMethod: request.target_method,
      targetPayload: request.target_payload,
      timeoutSeconds: request.timeout_seconds,
      status: 'ACTIVE',
      version: 1,
      nextRunAt: await this.nextTick(request),
      lastRunAt: null,
      claimedUntil: null,
    });
    await this.dependencies.add(job.id, 'target', job.targetFunctionId);
    await this.history.record('cron.create', job, { name, schedule, timezone });
    return job;
  }

  list(query: PageQuery): Promise<Page<CronJob>> {
    return this.jobs.page(query);
  }

  get(ref: string): Promise<CronJob> {
    return this.jobs.get(ref);
  }

  async update(ref: string, request: UpdateCronJobDto, seen: ExpectedVersion): Promise<CronJob> {
    if (request.clear_payload && request.target_payload) {
      throw invalidField('clear_payload', 'cannot be given together with a target_payload');
    }
    const job = await this.jobs.lock(ref);
    assertVersion(job, seen);
    const { name = job.name, schedule = job.schedule, timezone = job.timezone } = request;
    const isRetimed = schedule !== job.schedule || timezone !== job.timezone;
    await this.jobs.update(job, {
      name,
      schedule,
      timezone,
      ...(await this.targetOf(request, job)),
      targetMethod: request.target_method ?? job.targetMethod,
      targetPayload: request.clear_payload ? '' : request.target_payload || job.targetPayload,
      timeoutSeconds: request.timeout_seconds ?? job.timeoutSeconds,
      version: job.version + 1,
      nextRunAt:
        isRetimed && job.status === 'ACTIVE'
          ? await this.nextTick({ schedule, timezone })
          : job.nextRunAt,
    });
    await this.dependencies.replace(job.id, 'target', job.targetFunctionId);
    await this.history.record('cron.update', job, { name, schedule, timezone });
    return job;
  }

  async setStatus(ref: string, status: CronJob['status']): Promise<void> {
    const job = await this.jobs.lock(ref);
    if (job.status === status) return;
    const isActive = status === 'ACTIVE';
    const nextRunAt = isActive ? await this.nextTick(job) : null;
    await this.jobs.update(job, { status, nextRunAt, version: job.version + 1 });
    await this.history.record(isActive ? 'cron.resume' : 'cron.pause', job, { name: job.name });
  }

  async delete(ref: string): Promise<void> {
    const job = await this.jobs.lock(ref);
    await this.jobs.delete(job);
    await this.history.record('cron.delete', job, { name: job.name });
    await this.ledger.request(CRON_JOB, job);
  }

  async listRuns(ref: string, query: PageQuery): Promise<Page<CronRun>> {
    const { id: jobId } = await this.jobs.get(ref);
    const where = { jobId, finishedAt: Not(IsNull()) };
    return pageOf(this.db.unscoped(CronRun), query, { where, newestFirst: true });
  }

  /** A target that is given replaces the one before, of either kind. */
  private async targetOf(request: UpdateCronJobDto, before?: CronJob) {
    const { target_url: url, target_function_id: given } = request;
    if (url && given) throw invalidField('target_function_id', 'cannot be given with a target_url');
    if (url) {
      const targetUrl = before?.targetUrl
        ? withPasswordOf(before.targetUrl, url, 'target_url')
        : url;
      return { targetUrl, targetFunctionId: null };
    }
    // Whoever changes a job that invokes a function must be allowed to invoke it.
    const ref = given ?? before?.targetFunctionId;
    if (ref) return { targetUrl: '', targetFunctionId: await this.functions.reserve(ref) };
    if (before) return {};
    throw invalidField('target_url', 'is required, unless there is a target_function_id');
  }

  /** By the database's clock, as ticks are: a process whose clock is behind would repeat one. */
  private async nextTick({ schedule, timezone }: Pick<CronJob, 'schedule' | 'timezone'>) {
    const [clock] = await this.db.query<{ now: Date }>('SELECT clock_timestamp() AS now');
    if (!clock) throw new Error('Postgres did not tell the time');
    return nextOccurrence(schedule, timezone, clock.now);
  }
}
