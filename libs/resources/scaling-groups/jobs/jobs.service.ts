import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import {
  ApiError,
  assertPermitted,
  beingDeleted,
  Database,
  PubSub,
  quote,
  SECOND_MS,
  Streamed,
} from '#platform';
import type { Page } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { activeTemplate, mayLaunch, ScalingGroup } from '../groups/group.entity.js';
import { hasSecrets } from '../templates/template.js';
import { JobLauncher } from './job-launcher.js';
import type { JobsQuery, RunJobDto } from './job.dto.js';
import { JOB, Job, outputTopic } from './job.entity.js';
import { JobsStore } from './jobs.store.js';

const CHUNKS_AT_ONCE = 20;

@Injectable()
export class JobsService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly pubSub: PubSub,
    private readonly quotas: Quotas,
    private readonly store: JobsStore,
    private readonly launcher: JobLauncher,
    private readonly history: History,
  ) {}

  private get jobs() {
    return this.db.owned(Job, 'job');
  }

  private get groups() {
    return this.db.owned(ScalingGroup, 'scaling group');
  }

  /** Refuses a caller who may not run the group's jobs. The group stays locked. */
  async authorize(groupRef: string): Promise<ScalingGroup> {
    assertPermitted('job:run');
    await this.quotas.lock();
    const group = await this.groups.lock(groupRef);
    if (group.deletedAt) throw beingDeleted('scaling group', group.name);
    // A command can print its environment.
    if (hasSecrets(activeTemplate(group))) assertPermitted('secret:read');
    return group;
  }

  async run(groupRef: string, request: RunJobDto, cause: Job['cause']): Promise<Change<Job>> {
    const group = await this.authorize(groupRef);
    if (!mayLaunch(group) && !group.haltReason) {
      const message = `The scaling group ${quote(group.name)} is running its first release command. Try again after.`;
      throw new ApiError('CONFLICT', message);
    }
    return this.launcher.launch(group, activeTemplate(group), request, cause);
  }

  async list(query: JobsQuery): Promise<Page<Job>> {
    const where = query.group_id ? { groupId: (await this.groups.get(query.group_id)).id } : {};
    return this.jobs.page(query, { where, newestFirst: true });
  }

  get(id: string): Promise<Job> {
    return this.jobs.get(id);
  }

  lookUp(id: string): Promise<Job | undefined> {
    return this.jobs.lookUp(id);
  }

  async cancel(id: string): Promise<Change<Job>> {
    const job = await this.jobs.lock(id);
    if (job.finishedAt)
      throw new ApiError('CONFLICT', `The job has ended already: it is ${job.status}.`);
    await this.jobs.update(job, { isCanceled: true });
    await this.history.record('job.cancel', job);
    return this.ledger.change(JOB, Job, job);
  }

  async cancelAllOf({ id: groupId }: ScalingGroup): Promise<void> {
    for (const job of await this.jobs.find({ groupId, finishedAt: IsNull() })) {
      await this.jobs.update(job, { isCanceled: true });
    }
  }

  /** The output is read from Postgres, so following it survives a change of worker. */
  async follow(ref: string): Promise<Streamed> {
    const { id } = await this.jobs.get(ref);
    return new Streamed((signal) => this.outputOf(id, signal), true);
  }

  private async *outputOf(id: string, signal: AbortSignal): AsyncGenerator<string> {
    let position = 0;
    for await (const _ of this.pubSub.watch(outputTopic(id), { everyMs: SECOND_MS, signal })) {
      // The status is read before the output, so that the last lines are not missed.
      const isOver = (await this.store.find(id))?.finishedAt !== null;
      for (let hasMore = true; hasMore;) {
        const chunks = await this.store.outputAfter(id, position, CHUNKS_AT_ONCE);
        for (const chunk of chunks) yield chunk.content;
        position = chunks.at(-1)?.position ?? position;
        hasMore = chunks.length === CHUNKS_AT_ONCE;
      }
      if (isOver) return;
    }
  }
}
