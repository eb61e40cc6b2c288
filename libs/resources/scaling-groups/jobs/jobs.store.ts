import { Injectable } from '@nestjs/common';
import { In, IsNull, MoreThan } from 'typeorm';
import { Database } from '#platform';
import { Job, OutputChunk } from './job.entity.js';
import { lastLinesOf } from './last-lines.js';

const KEPT_JOBS_PER_GROUP = 100;
const LAST_CHUNKS = 5;

@Injectable()
export class JobsStore {
  constructor(private readonly db: Database) {}

  private get jobs() {
    return this.db.unscoped(Job);
  }

  private get chunks() {
    return this.db.unscoped(OutputChunk);
  }

  find(id: string): Promise<Job | null> {
    return this.jobs.findOneBy({ id });
  }

  get(id: string): Promise<Job> {
    return this.jobs.findOneByOrFail({ id });
  }

  async update(id: string, fields: Partial<Job>): Promise<void> {
    await this.jobs.update(id, fields);
  }

  hasUnfinished(groupId: string, cause?: Job['cause']): Promise<boolean> {
    return this.jobs.existsBy({ groupId, finishedAt: IsNull(), ...(cause && { cause }) });
  }

  async idsOfInstances(instanceIds: string[]): Promise<string[]> {
    const where = { instanceId: In(instanceIds), finishedAt: IsNull() };
    return (await this.jobs.find({ where, select: { id: true } })).map(({ id }) => id);
  }

  /** The latest release job stays, since its group's rollout may have yet to read the result. */
  async deleteOld(groupId: string): Promise<void> {
    await this.db.query(
      `DELETE FROM jobs WHERE id IN (
         SELECT id FROM jobs WHERE group_id = $1 AND finished_at IS NOT NULL
         ORDER BY position DESC OFFSET $2)
       AND id IS DISTINCT FROM (SELECT release_job_id FROM scaling_groups WHERE id = $1)`,
      [groupId, KEPT_JOBS_PER_GROUP],
    );
  }

  async appendOutput(jobId: string, content: string): Promise<void> {
    await this.chunks.insert({ jobId, content });
  }

  outputAfter(jobId: string, position: number, limit: number): Promise<OutputChunk[]> {
    const where = { jobId, position: MoreThan(position) };
    return this.chunks.find({ where, order: { position: 'ASC' }, take: limit });
  }

  async lastOutputOf({ id: jobId }: Job): Promise<string | null> {
    const order = { position: 'DESC' } as const;
    const newest = await this.chunks.find({ where: { jobId }, order, take: LAST_CHUNKS });
    return lastLinesOf(newest.reduceRight((text, { content }) => text + content, ''));
  }
}
