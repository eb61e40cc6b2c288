import {
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Int,
  Out,
  OwnedDto,
  PageQuery,
  presentOwned,
  Ref,
  TextList,
} from '#platform';
import { ARGUMENT } from '#resources/instances';
import { Observed, ObservedDto, observeUnversioned } from '#resources/model';
import type { Assessment } from '#resources/model';
import { JOB_CAUSES, JOB_STATUSES } from './job.entity.js';
import type { Job } from './job.entity.js';

const optional = { optional: true };
const HOUR_SECONDS = 3600;

export class RunJobDto {
  @TextList('The command. No shell reads it.', ['echo', 'done'], {
    minItems: 1,
    maxItems: 256,
    each: ARGUMENT,
  })
  cmd!: string[];

  @Int('The job is stopped, and fails, this long after it was asked for.', HOUR_SECONDS, {
    min: 1,
    max: 24 * HOUR_SECONDS,
    default: HOUR_SECONDS,
  })
  timeout_seconds!: number;
}

export class JobsQuery extends PageQuery {
  @Ref('Only the jobs of this group.', '', optional) group_id?: string;
}

export class JobDto extends OwnedDto {
  @Out('The group whose template it runs from.', EXAMPLE_ID) group_id!: string;
  @Out("That template's revision.", 1) revision!: number;
  @Out('What asked for it.', 'request', { enum: JOB_CAUSES }) cause!: string;
  @Out('The command.', ['echo', 'done']) cmd!: string[];
  @Out('`SUCCEEDED` means that the command exited with code 0.', 'SUCCEEDED', {
    enum: JOB_STATUSES,
  })
  status!: string;
  @Out('What it waits for, or why it did not succeed. Otherwise empty.', '') status_reason!: string;
  @Out("The command's exit code, if it was seen to exit by itself.", 0, optional)
  exit_code?: number;
  @Out('Its instance, until it ends.', EXAMPLE_ID, optional) instance_id?: string;
  @Out('How long it may take.', HOUR_SECONDS) timeout_seconds!: number;
  @Out('When it ended.', EXAMPLE_TIME, optional) finished_at?: Date;
  @Observed() observed!: ObservedDto;
}

function healthOf({ status, statusReason: reason }: Job): Assessment {
  if (status === 'FAILED') return { health: 'failed', reason, error: reason ?? undefined };
  if (status === 'CANCELED') return { health: 'stopped', reason };
  return { health: status === 'SUCCEEDED' ? 'healthy' : 'progressing', reason };
}

export const presentJob = (job: Job): JobDto =>
  presentOwned(job, {
    group_id: job.groupId,
    revision: job.templateNumber,
    cause: job.cause,
    cmd: job.cmd,
    status: job.status,
    status_reason: job.statusReason ?? '',
    exit_code: job.exitCode ?? undefined,
    instance_id: job.finishedAt ? undefined : job.instanceId,
    timeout_seconds: job.timeoutSeconds,
    finished_at: job.finishedAt ?? undefined,
    observed: observeUnversioned(job, healthOf(job)),
  });
