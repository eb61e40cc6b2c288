import { Injectable } from '@nestjs/common';
import { Logs } from '#drivers';
import { BYTES_PER_MB, Database, DataKeys, PubSub } from '#platform';
import { Masker } from '#resources/secrets';
import { logTopic } from '../../runs/run.entity.js';
import type { Completion } from '../../runs/run.entity.js';
import type { RunContext } from '../../runs/worker/run-context.js';
import type { Step } from '../../steps/step.entity.js';
import { StepRecorder } from '../../steps/worker/step-recorder.js';
import { LogChunksStore } from '../log-chunks.store.js';

const MAX_STEP_MB = 4;
const MAX_STEP_LINES = 100_000;
const MAX_RUN_MB = 16;

const LOG_LIMIT_REACHED: Completion = {
  status: 'FAILED',
  reason: `Its output reached the log limit: ${MAX_STEP_MB} MiB or ${MAX_STEP_LINES} lines for a step, and ${MAX_RUN_MB} MiB for a run.`,
};

/**
 * Copies a container's log to Postgres. Each piece commits with its cursor, so none is lost or
 * repeated.
 */
@Injectable()
export class LogCollector {
  constructor(
    private readonly db: Database,
    private readonly dataKeys: DataKeys,
    private readonly pubSub: PubSub,
    private readonly logs: Logs,
    private readonly chunks: LogChunksStore,
    private readonly recorder: StepRecorder,
  ) {}

  /**
   * Copies one excerpt, and resolves to false if there is no more to copy for now. A step that
   * reaches the log limit gets a `stop`.
   */
  async collect(context: RunContext, step: Step): Promise<boolean> {
    if (!step.containerId || step.stop?.reason === LOG_LIMIT_REACHED.reason) return false;
    const excerpt = await this.logs.after(step.containerId, step.logCursor ?? undefined);
    if (!excerpt.text) return false;

    const runBytes = context.steps.reduce((sum, { logBytes }) => sum + logBytes, 0);
    const bytesLeft = Math.min(
      MAX_STEP_MB * BYTES_PER_MB - step.logBytes,
      MAX_RUN_MB * BYTES_PER_MB - runBytes,
    );
    const { text, bytes, lines, isFull } = truncate(
      excerpt.text,
      bytesLeft,
      MAX_STEP_LINES - step.logLines,
    );
    // This is counted before any await, since the stage's other steps share the run's limit.
    step.logBytes += bytes;

    const masker = new Masker([...(await context.secrets()).values()]);
    const { pieces, tail } = await masker.maskLong(text, await this.tailOf(context, step));
    await this.store(context, step, pieces, {
      logCursor: excerpt.cursor,
      sealedLogTail: tail ? (await this.dataKeyOf(context)).seal(tail, step.id) : null,
      logBytes: step.logBytes,
      logLines: step.logLines + lines,
      stop: step.stop ?? (isFull ? LOG_LIMIT_REACHED : null),
    });
    return !isFull;
  }

  /** Copies the rest of the log of a container that has exited. */
  async drain(context: RunContext, step: Step, isCutOff: boolean): Promise<void> {
    while (await this.collect(context, step));
    if (!step.sealedLogTail) return;
    const masker = new Masker([...(await context.secrets()).values()]);
    const rest = masker.flush(await this.tailOf(context, step), isCutOff || step.stop !== null);
    await this.store(context, step, [rest], { sealedLogTail: null });
  }

  /** Adds to a step's log, in the current transaction. */
  async append(step: Step, contents: string[]): Promise<void> {
    const storableContents = contents
      .filter(Boolean)
      .map((content) => content.replaceAll('\0', '\uFFFD'));
    if (storableContents.length === 0) return;
    await this.chunks.append(step, storableContents);
    this.db.afterCommit(() => this.pubSub.publish(logTopic(step.runId)));
  }

  private store(context: RunContext, step: Step, contents: string[], changes: Partial<Step>) {
    return this.recorder.update(context, step, changes, () => this.append(step, contents));
  }

  private async tailOf(context: RunContext, { id, sealedLogTail }: Step): Promise<string> {
    return sealedLogTail ? String((await this.dataKeyOf(context)).open(sealedLogTail, id)) : '';
  }

  private dataKeyOf({ run }: RunContext) {
    return this.dataKeys.of({ id: run.pipelineId, tenantId: run.tenantId });
  }
}

/** As much of `whole` as fits within the bytes and the lines that are left. */
function truncate(whole: string, bytesLeft: number, linesLeft: number) {
  const all = Buffer.from(whole);
  let bytes = linesLeft > 0 ? Math.min(all.length, Math.max(bytesLeft, 0)) : 0;
  let lines = 0;
  for (let at = all.indexOf('\n'); at >= 0 && at < bytes; at = all.indexOf('\n', at + 1)) {
    if (++lines >= linesLeft) bytes = at + 1;
  }
  // Decoding as a stream leaves out half a character. A replacement mark would hide the start of a
  // secret from the masker.
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(all.subarray(0, bytes), {
    stream: true,
  });
  return { text, bytes, lines, isFull: bytes >= bytesLeft || bytes < all.length };
}
