import { Injectable } from '@nestjs/common';
import { Database, notFound, PubSub, SECOND_MS, Streamed } from '#platform';
import type { Page } from '#platform';
import type { RunLogsQuery } from '../runs/run.dto.js';
import { logTopic, PipelineRun } from '../runs/run.entity.js';
import { RunsStore } from '../runs/runs.store.js';
import { Step, titleOf } from '../steps/step.entity.js';
import { StepsStore } from '../steps/steps.store.js';
import { LogChunk } from './log-chunk.entity.js';
import { LogChunksStore } from './log-chunks.store.js';

const CHUNKS_AT_ONCE = 20;

/**
 * Logs are read from Postgres, so reading needs no worker, and following survives a change of
 * worker.
 */
@Injectable()
export class RunLogsService {
  constructor(
    private readonly db: Database,
    private readonly pubSub: PubSub,
    private readonly runs: RunsStore,
    private readonly steps: StepsStore,
    private readonly chunks: LogChunksStore,
  ) {}

  async page(id: string, query: RunLogsQuery): Promise<Page<LogChunk>> {
    const { run, steps } = await this.selectSteps(id, query.step);
    return this.chunks.pageOf(run, steps, query);
  }

  async follow(id: string, stepRef?: string): Promise<Streamed> {
    const { run, steps } = await this.selectSteps(id, stepRef);
    const titles = new Map(steps.map((step) => [step.id, titleOf(step)]));
    const text = (signal: AbortSignal) => textOf(this.followChunks(run, steps, signal), titles);
    return new Streamed(text, true);
  }

  private async selectSteps(id: string, stepRef?: string) {
    const run = await this.db.owned(PipelineRun, 'run').get(id);
    const all = await this.steps.allOf(run);
    if (!stepRef) return { run, steps: all };
    const steps = all.filter((step) =>
      [step.id, step.spec.name, titleOf(step)].some(
        (name) => name.toLowerCase() === stepRef.toLowerCase(),
      ),
    );
    if (steps.length === 0) throw notFound('step', stepRef);
    return { run, steps };
  }

  private async *followChunks(run: PipelineRun, steps: Step[], signal: AbortSignal) {
    let position = 0;
    for await (const _ of this.pubSub.watch(logTopic(run.id), { everyMs: SECOND_MS, signal })) {
      // The status is read before the log, so that the last lines are not missed.
      const isUnfinished = await this.runs.isUnfinished(run);
      let chunks: LogChunk[];
      do {
        chunks = await this.chunks.after(run, steps, position, CHUNKS_AT_ONCE);
        yield* chunks;
        position = chunks.at(-1)?.position ?? position;
      } while (chunks.length === CHUNKS_AT_ONCE);
      if (!isUnfinished) return;
    }
  }
}

/** With several steps, a heading marks each change of step. */
async function* textOf(chunks: AsyncIterable<LogChunk>, titles: Map<string, string>) {
  let last: LogChunk | undefined;
  for await (const chunk of chunks) {
    const title = titles.get(chunk.stepId);
    if (title && titles.size > 1 && chunk.stepId !== last?.stepId) {
      const lineEnd = last && !last.content.endsWith('\n') ? '\n' : '';
      yield `${lineEnd}==> ${title}\n`;
    }
    yield chunk.content;
    last = chunk;
  }
}
