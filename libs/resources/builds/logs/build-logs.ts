import { Injectable } from '@nestjs/common';
import { Database, PubSub, SECOND_MS, Streamed } from '#platform';
import { LogWriter } from '#resources/logs';
import { logTopic } from '../build.entity.js';
import type { Build } from '../build.entity.js';
import { BuildsStore } from '../builds.store.js';
import type { BuildLogChunk } from './log-chunk.entity.js';
import { BuildLogChunksStore } from './log-chunks.store.js';

const CHUNKS_AT_ONCE = 20;

/** Logs are in Postgres, so reading needs no worker, and following survives a change of worker. */
@Injectable()
export class BuildLogs {
  constructor(
    private readonly db: Database,
    private readonly pubSub: PubSub,
    private readonly builds: BuildsStore,
    private readonly chunks: BuildLogChunksStore,
    private readonly writer: LogWriter,
  ) {}

  /** Only the holder of the build's lease calls this, so positions commit in order. */
  async append(build: Build, contents: string[]): Promise<void> {
    const storable = contents.filter(Boolean).map((content) => content.replaceAll('\0', '\uFFFD'));
    if (storable.length > 0) await this.chunks.append(build, storable);
    const { id, tenantId, name } = build;
    await this.writer.appendText({ id, tenantId, type: 'build', name }, storable.join(''));
    this.db.afterCommit(() => this.pubSub.publish(logTopic(build.id)));
  }

  /** Yields the chunks that there are after `position`. */
  async *after(build: Build, position: number): AsyncGenerator<BuildLogChunk> {
    let chunks: BuildLogChunk[] = [];
    do {
      chunks = await this.chunks.after(build, chunks.at(-1)?.position ?? position, CHUNKS_AT_ONCE);
      yield* chunks;
    } while (chunks.length === CHUNKS_AT_ONCE);
  }

  follow(build: Build): Streamed {
    return new Streamed((signal) => this.untilEnd(build, signal), true);
  }

  private async *untilEnd(build: Build, signal: AbortSignal): AsyncGenerator<string> {
    let position = 0;
    for await (const _ of this.pubSub.watch(logTopic(build.id), { everyMs: SECOND_MS, signal })) {
      // The status is read before the log, so that the last lines are not missed.
      const isUnfinished = await this.builds.isUnfinished(build);
      for await (const chunk of this.after(build, position)) {
        position = chunk.position;
        yield chunk.content;
      }
      if (!isUnfinished) return;
    }
  }
}
