import {
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Flag,
  Int,
  MAX_PAGE_ROWS,
  Name,
  Nested,
  Out,
  OutboundUrl,
  OwnedDto,
  PageQuery,
  presentOwned,
  Ref,
  Text,
  withoutPassword,
} from '#platform';
import type { Presence } from '#platform';
import { RunJobDto } from '#resources/scaling-groups';
import { CronSchedule, HttpMethod, TimeZone } from './cron-fields.dto.js';
import { JOB_STATUSES } from './cron-job.entity.js';
import type { CronJob } from './cron-job.entity.js';
import { RUN_OUTCOMES } from './cron-run.entity.js';
import type { CronRun } from './cron-run.entity.js';

const MAX_PAYLOAD_LENGTH = 65_536;
const MAX_TIMEOUT_SECONDS = 300;
const EXAMPLE_URL = 'https://shop.example.com/reports';

const optional = { optional: true };
const nullable = { nullable: true };

const JobName = (presence?: Presence) => Name('Unique in the tenant.', 'nightly-report', presence);
const TargetUrl = (presence?: Presence) => OutboundUrl('The URL to call.', EXAMPLE_URL, presence);
const TargetFunction = () =>
  Ref('In place of `target_url`: a function to invoke. Needs `function:invoke`.', '', optional);
const Payload = (presence: Presence) =>
  Text('The body of the request, kept exactly as sent.', '{"kind": "sales"}', {
    max: MAX_PAYLOAD_LENGTH,
    verbatim: true,
    ...presence,
  });
const Timeout = (presence: Presence) =>
  Int('How long the target may take to answer.', 30, {
    min: 1,
    max: MAX_TIMEOUT_SECONDS,
    zeroIsUnset: true,
    ...presence,
  });

export class CronCommandDto extends RunJobDto {
  @Ref('The scaling group whose template the command runs from.', 'web') group!: string;
}

const Command = () =>
  Nested(
    'In place of `target_url`: a command to run as a job. Needs `job:run`.',
    CronCommandDto,
    optional,
  );

export class CreateCronJobDto {
  @JobName() name!: string;
  @CronSchedule() schedule!: string;
  @TimeZone({ default: 'UTC' }) timezone!: string;
  @TargetUrl(optional) target_url?: string;
  @TargetFunction() target_function_id?: string;
  @Command() run?: CronCommandDto;
  @HttpMethod({ default: 'POST' }) target_method!: string;
  @Payload({ default: '' }) target_payload!: string;
  @Timeout({ default: 30 }) timeout_seconds!: number;
}

export class UpdateCronJobDto {
  @JobName(optional) name?: string;
  @CronSchedule(optional) schedule?: string;
  @TimeZone(optional) timezone?: string;
  @TargetUrl(optional) target_url?: string;
  @TargetFunction() target_function_id?: string;
  @Command() run?: CronCommandDto;
  @HttpMethod(optional) target_method?: string;
  @Payload(optional) target_payload?: string;
  @Flag('Removes the payload. An empty `target_payload` would leave it unchanged.', optional)
  clear_payload?: boolean;
  @Timeout(optional) timeout_seconds?: number;
}

export class RunsQuery extends PageQuery {
  @Int('How many to return.', 50, { min: 1, max: MAX_PAGE_ROWS, default: 50 })
  declare limit: number;
}

export class CronJobDto extends OwnedDto {
  @Out('Unique in the tenant.', 'nightly-report') name!: string;
  @Out('When it runs.', '0 3 * * *') schedule!: string;
  @Out('The time zone of `schedule`.', 'Europe/Berlin') timezone!: string;
  @Out(
    'The URL that it calls, or empty for a function or a command. A password is shown as `***`.',
    EXAMPLE_URL,
  )
  target_url!: string;
  @Out('The function that it invokes in place of a URL.', EXAMPLE_ID, optional)
  target_function_id?: string;
  @Out('The command that it runs in place of a URL.', CronCommandDto, optional)
  run?: CronCommandDto;
  @Out('The method of the request.', 'POST') target_method!: string;
  @Out('The body of the request.', '{"kind": "sales"}') target_payload!: string;
  @Out('How long the target may take to answer.', 30) timeout_seconds!: number;
  @Out('Whether it runs.', 'ACTIVE', { enum: JOB_STATUSES }) status!: string;
  @Out('Counts the changes that users have made.', 1) version!: number;
  @Out('When its last request began.', EXAMPLE_TIME, nullable) last_run_at!: Date | null;
  @Out('When it runs next. Null while it is paused.', EXAMPLE_TIME, nullable)
  next_run_at!: Date | null;
  @Out(
    'When the request that is under way times out. Null if there is none.',
    EXAMPLE_TIME,
    nullable,
  )
  claimed_until!: Date | null;
  @Out('When a user last changed it.', EXAMPLE_TIME) updated_at!: Date;
}

export class CronRunDto {
  @Out('Its id, which the target got as `Cloudyard-Run-Id`.', EXAMPLE_ID) id!: string;
  @Out('Its job.', EXAMPLE_ID) job_id!: string;
  @Out('`SUCCESS` means that the target answered with a 2xx status.', 'SUCCESS', {
    enum: RUN_OUTCOMES,
  })
  status!: string;
  @Out("The target's HTTP status, or 0 if there is none.", 200) status_code!: number;
  @Out("The start of the target's answer, or why there is none.", 'ok') response!: string;
  @Out('How long the request took. 0 if the run was skipped or interrupted.', 42)
  duration_ms!: number;
  @Out('Its invocation, if the target is a function.', EXAMPLE_ID, optional) invocation_id?: string;
  @Out('Its job in `/jobs`, if the target is a command.', EXAMPLE_ID, optional)
  group_job_id?: string;
  @Out('The scheduled time that this run is for.', EXAMPLE_TIME) scheduled_at!: Date;
  @Out('When its request began, or when it was skipped.', EXAMPLE_TIME) started_at!: Date;
}

export const presentJob = (job: CronJob): CronJobDto =>
  presentOwned(job, {
    name: job.name,
    schedule: job.schedule,
    timezone: job.timezone,
    target_url: job.targetUrl && withoutPassword(job.targetUrl),
    target_function_id: job.targetFunctionId ?? undefined,
    run: job.command ?? undefined,
    target_method: job.targetMethod,
    target_payload: job.targetPayload,
    timeout_seconds: job.timeoutSeconds,
    status: job.status,
    version: job.version,
    last_run_at: job.lastRunAt,
    next_run_at: job.nextRunAt,
    claimed_until: job.claimedUntil,
    updated_at: job.updatedAt,
  });

export const presentRun = (run: CronRun): CronRunDto => ({
  id: run.id,
  job_id: run.jobId,
  status: run.status,
  status_code: run.statusCode,
  response: run.response,
  duration_ms: run.durationMs,
  invocation_id: run.invocationId ?? undefined,
  group_job_id: run.groupJobId ?? undefined,
  scheduled_at: run.scheduledAt,
  started_at: run.startedAt ?? run.createdAt,
});
