import { Injectable } from '@nestjs/common';
import {
  assertVersion,
  changedFields,
  Database,
  FunctionTargets,
  invalidField,
  withPasswordOf,
} from '#platform';
import type { ExpectedVersion, Page, PageQuery } from '#platform';
import { Ledger, nextOccurrence } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { Dependencies } from '#resources/model';
import { JobsService } from '#resources/scaling-groups';
import type { CreateCronJobDto, UpdateCronJobDto } from './cron-job.dto.js';
import { CRON_JOB, CronJob } from './cron-job.entity.js';
import { CronJobsStore } from './cron-jobs.store.js';
import { CronRun } from './cron-run.entity.js';

const MAX_JOBS = 100;
const TARGET_FIELDS = ['target_url', 'target_function_id', 'run'] as const;
const NO_TARGET = { targetUrl: '', targetFunctionId: null, command: null };

/** Leaves out the URL and the payload, since either may hold a secret. */
const auditedSettingsOf = (job: CronJob) => ({
  name: job.name,
  schedule: job.schedule,
  timezone: job.timezone,
  target_function_id: job.targetFunctionId,
  target_method: job.targetMethod,
  timeout_seconds: job.timeoutSeconds,
});

@Injectable()
export class CronJobsService {
  constructor(
    private readonly db: Database,
    private readonly store: CronJobsStore,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly history: History,
    private readonly functions: FunctionTargets,
    private readonly groupJobs: JobsService,
    private readonly dependencies: Dependencies,
  ) {}

  private get jobs() {
    return this.db.owned(CronJob, 'cron job');
  }

  async create(request: CreateCronJobDto): Promise<CronJob> {
    const { name, schedule, timezone } = request;
    await this.quotas.lock();
    await this.jobs.assertBelowLimit(MAX_JOBS);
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
      nextRunAt: await this.nextRunTime(request),
      lastRunAt: null,
      claimedUntil: null,
    });
    await this.dependencies.add(job.id, 'target', job.targetFunctionId, job.command?.group);
    await this.history.record('cron.create', job, { name, schedule, timezone });
    return job;
  }

  list(query: PageQuery): Promise<Page<CronJob>> {
    return this.jobs.page(query);
  }

  get(ref: string): Promise<CronJob> {
    return this.jobs.get(ref);
  }

  async update(
    ref: string,
    request: UpdateCronJobDto,
    expected: ExpectedVersion,
  ): Promise<CronJob> {
    if (request.clear_payload && request.target_payload) {
      throw invalidField('clear_payload', 'cannot be given together with a target_payload');
    }
    const job = await this.jobs.lock(ref);
    assertVersion(job, expected);
    const { name = job.name, schedule = job.schedule, timezone = job.timezone } = request;
    const before = auditedSettingsOf(job);
    const isRescheduled = schedule !== job.schedule || timezone !== job.timezone;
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
        isRescheduled && job.status === 'ACTIVE'
          ? await this.nextRunTime({ schedule, timezone })
          : job.nextRunAt,
    });
    await this.dependencies.replace(job.id, 'target', job.targetFunctionId, job.command?.group);
    const changes = changedFields(before, auditedSettingsOf(job));
    await this.history.record('cron.update', job, { name, schedule, timezone, changes });
    return job;
  }

  async setStatus(ref: string, status: CronJob['status']): Promise<void> {
    const job = await this.jobs.lock(ref);
    if (job.status === status) return;
    const isActive = status === 'ACTIVE';
    const nextRunAt = isActive ? await this.nextRunTime(job) : null;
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
    return this.store.finishedRunsOf(await this.jobs.get(ref), query);
  }

  /** A target in the request replaces the job's current one, whatever the kind of either. */
  private async targetOf(request: UpdateCronJobDto, current?: CronJob) {
    const { target_url: url, target_function_id: functionRef, run } = request;
    const [given, other] = TARGET_FIELDS.filter((field) => request[field]);
    if (other) throw invalidField(other, `cannot be given with a ${given}`);
    if (url) {
      const targetUrl = current?.targetUrl
        ? withPasswordOf(current.targetUrl, url, 'target_url')
        : url;
      return { ...NO_TARGET, targetUrl };
    }
    // Whoever changes a job must be allowed to invoke its function, or to run its command.
    const ref = given ? functionRef : current?.targetFunctionId;
    if (ref) return { ...NO_TARGET, targetFunctionId: await this.functions.reserve(ref) };
    const command = run ?? current?.command;
    if (command) {
      const { id } = await this.groupJobs.authorize(command.group);
      const { cmd, timeout_seconds } = command;
      return { ...NO_TARGET, command: { group: id, cmd, timeout_seconds } };
    }
    if (current) return {};
    throw invalidField('target_url', 'is required, unless there is a target_function_id or a run');
  }

  /** Uses the database's clock, as `CronTickTask` does. A slow clock here would repeat a run. */
  private async nextRunTime({ schedule, timezone }: Pick<CronJob, 'schedule' | 'timezone'>) {
    return nextOccurrence(schedule, timezone, await this.db.now());
  }
}
