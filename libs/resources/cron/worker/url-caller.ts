import { Injectable } from '@nestjs/common';
import { Outbound, SECOND_MS } from '#platform';
import type { Reply } from '#platform';
import type { CronJob } from '../cron-job.entity.js';
import type { CronRun } from '../cron-run.entity.js';

const KEPT_RESPONSE_BYTES = 4096;

/** Calls the target of a job that has a URL. */
@Injectable()
export class UrlCaller {
  constructor(private readonly outbound: Outbound) {}

  call(job: CronJob, run: CronRun): Promise<Reply> {
    return this.outbound.send({
      url: job.targetUrl,
      method: job.targetMethod,
      body: job.targetPayload || undefined,
      headers: {
        'cloudyard-job-id': job.id,
        'cloudyard-run-id': run.id,
        'cloudyard-scheduled-at': run.scheduledAt.toISOString(),
      },
      timeoutMs: job.timeoutSeconds * SECOND_MS,
      maxResponseBytes: KEPT_RESPONSE_BYTES,
      followsRedirects: true,
    });
  }
}
