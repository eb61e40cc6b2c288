import { Injectable } from '@nestjs/common';
import { In, MoreThan } from 'typeorm';
import { Database, Page, pageOf, PageQuery } from '#platform';
import { PipelineRun } from '../runs/run.entity.js';
import { Step } from '../steps/step.entity.js';
import { LogChunk } from './log-chunk.entity.js';

@Injectable()
export class LogChunksStore {
  constructor(private readonly db: Database) {}

  private get chunks() {
    return this.db.unscoped(LogChunk);
  }

  pageOf({ id: runId }: PipelineRun, steps: Step[], query: PageQuery): Promise<Page<LogChunk>> {
    return pageOf(this.chunks, query, { where: { runId, stepId: In(steps.map(({ id }) => id)) } });
  }

  /** The next chunks of these steps after `position`, oldest first. */
  after({ id: runId }: PipelineRun, steps: Step[], position: number, limit: number) {
    return this.chunks.find({
      where: { runId, stepId: In(steps.map(({ id }) => id)), position: MoreThan(position) },
      order: { position: 'ASC' },
      take: limit,
    });
  }

  /** Must run in a transaction. */
  async append({ id: stepId, runId }: Step, contents: string[]): Promise<void> {
    // Writers take turns, so that a follower never passes a position that has yet to commit.
    await this.db.query('SELECT FROM pipeline_runs WHERE id = $1 FOR NO KEY UPDATE', [runId]);
    await this.chunks.insert(contents.map((content) => ({ runId, stepId, content })));
  }
}
