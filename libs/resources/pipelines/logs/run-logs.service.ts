import { Injectable } from '@nestjs/common';
import { In, MoreThan } from 'typeorm';
import { Database, PubSub, notFound, pageOf, SECOND_MS, Streamed } from '#platform';
import type { Page } from '#platform';
import { LogChunk } from './log-chunk.entity.js';
import type { RunLogsQuery } from '../runs/run.dto.js';
import { logTopic, PipelineRun } from '../runs/run.entity.js';
import { Step, titleOf } from '../steps/step.entity.js';

const CHUNKS_AT_ONCE = 20;

/** Reads logs from Postgres, so it needs no worker, and a follower outlasts a change of worker. */
@Injectable()
export class RunLogs {
  constructor(
    private readonly db: Database,
    private readonly pubSub: PubSub,
  ) {}

  async page(id: string, query: RunLogsQuery): Promise<Page<LogChunk>> {
    const { runId, steps } = await this.find(id, query.step);
    const where = { runId, stepId: In(steps.map((step) => step.id)) };
    return pageOf(this.db.unscoped(LogChunk), query, { where });
  }

  async follow(id: string, stepRef?: string): Promise<Streamed> {
    const { runId, steps } = await this.find(id, stepRef);
    const titles = new Map(steps.map((step) => [step.id, titleOf(step)]));
    const text = (signal: AbortSignal) =>
      textOf(this.chunksOf(runId, [...titles.keys()], signal), titles);
    return new Streamed(text, true);
  }

  private async find(id: string, stepRef?: string) {
    const { id: runId } = await this.db.owned(PipelineRun, 'run').get(id);
    const all = await this.db.unscoped(Step).findBy({ runId });
    if (!stepRef) return { runId, steps: all };
    const steps = all.filter((step) =>
      [step.id, step.spec.name, titleOf(step)].some(
        (it) => it.toLowerCase() === stepRef.toLowerCase(),
      ),
    );
    if (steps.length === 0) throw notFound('step', stepRef);
    return { runId, steps };
  }

  private async *chunksOf(runId: string, stepIds: string[], signal: AbortSignal) {
    let position = 0;
    for await (const _ of this.pubSub.watch(logTopic(runId), { everyMs: SECOND_MS, signal })) {
      // Read before the log, so that the last lines are not missed.
      const isOn = await this.db
        .unscoped(PipelineRun)
        .existsBy({ id: runId, status: In(['QUEUED', 'RUNNING']) });
      for (let isMore = true; isMore;) {
        const chunks = await this.db.unscoped(LogChunk).find({
          where: { runId, stepId: In(stepIds), position: MoreThan(position) },
          order: { position: 'ASC' },
          take: CHUNKS_AT_ONCE,
        });
        yield* chunks;
        position = chunks.at(-1)?.position ?? position;
        isMore = chunks.length === CHUNKS_AT_ONCE;
      }
      if (!isOn) return;
    }
  }
}

async function* textOf(chunks: AsyncIterable<LogChunk>, titles: Map<string, string>) {
  let last: LogChunk | undefined;
  for await (const chunk of chunks) {
    if (titles.size > 1 && chunk.stepId !== last?.stepId) {
      const lineEnd = last && !last.content.endsWith('\n') ? '\n' : '';
      yield `${lineEnd}==> ${titles.get(chunk.stepId) ?? ''}\n`;
    }
    yield chunk.content;
    last = chunk;
  }
}
