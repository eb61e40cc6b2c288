import { Injectable } from '@nestjs/common';
import { Logs } from '#drivers';
import { BYTES_PER_MB, Database, DataKeys, PubSub } from '#platform';
import { Masker } from '#resources/secrets';
import { LogChunk } from '../log-chunk.entity.js';
import { logTopic } from '../../runs/run.entity.js';
import type { Ending } from '../../runs/run.entity.js';
import type { Step } from '../../steps/step.entity.js';
import type { Scene } from '../../runs/worker/run-context.js';
import { StepRecords } from '../../steps/worker/step-recorder.js';

const MAX_STEP_MB = 4;
const MAX_STEP_LINES = 100_000;
const MAX_RUN_MB = 16;

const TOO_NOISY: Ending = {
  status: 'FAILED',
  reason: `Its output reached the log limit: ${MAX_STEP_MB} MiB or ${MAX_STEP_LINES} lines for a step, and ${MAX_RUN_MB} MiB for a run.`,
};

/** Copies a container's log to Postgres. Each piece commits with its cursor, so none is lost or repeated. */
@Injectable()
export class LogCollector {
  constructor(
    private readonly db: Database,
    private readonly dataKeys: DataKeys,
    private readonly pubSub: PubSub,
    private readonly logs: Logs,
    private readonly records: StepRecords,
  ) {}

  /** One excerpt. False if there was nothing to take. A step that reaches the limit gets a `stop`. */
  async collect(scene: Scene, step: Step): Promise<boolean> {
    if (!step.containerId || step.stop?.reason === TOO_NOISY.reason) return false;
    const excerpt = await this.logs.after(step.containerId, step.logCursor ?? undefined);
    if (!excerpt.text) return false;

    const runBytes = scene.steps.reduce((sum, { logBytes }) => sum + logBytes, 0);
    const roomBytes = Math.min(
      MAX_STEP_MB * BYTES_PER_MB - step.logBytes,
      MAX_RUN_MB * BYTES_PER_MB - runBytes,
    );
    const { text, bytes, lines, isFull } = fit(
      excerpt.text,
      roomBytes,
      MAX_STEP_LINES - step.logLines,
    );
    // At once, since the stage's other steps draw on the same room.
    step.logBytes += bytes;

    const masker = new Masker([...(await scene.secrets()).values()]);
    const { pieces, tail } = await masker.maskLong(text, await this.tailOf(scene, step));
    await this.store(scene, step, pieces, {
      logCursor: excerpt.cursor,
      sealedLogTail: tail ? (await this.keyOf(scene)).seal(tail, step.id) : null,
      logBytes: step.logBytes,
      logLines: step.logLines + lines,
      stop: step.stop ?? (isFull ? TOO_NOISY : null),
    });
    return !isFull;
  }

  /** All the rest, of a container that has exited. */
  async drain(scene: Scene, step: Step, isCutOff: boolean): Promise<void> {
    while (await this.collect(scene, step));
    if (!step.sealedLogTail) return;
    const masker = new Masker([...(await scene.secrets()).values()]);
    const rest = masker.flush(await this.tailOf(scene, step), isCutOff || step.stop !== null);
    await this.store(scene, step, [rest], { sealedLogTail: null });
  }

  /** Adds to a step's log, in the current transaction. */
  async append({ id: stepId, runId }: Step, contents: string[]): Promise<void> {
    const chunks = contents
      .filter(Boolean)
      .map((content) => ({ runId, stepId, content: content.replaceAll('\0', '\uFFFD') }));
    if (chunks.length === 0) return;
    // Writers take turns, so that a follower never passes a position that has yet to commit.
    await this.db.query('SELECT FROM pipeline_runs WHERE id = $1 FOR NO KEY UPDATE', [runId]);
    await this.db.unscoped(LogChunk).insert(chunks);
    this.db.afterCommit(() => this.pubSub.publish(logTopic(runId)));
  }

  private store(scene: Scene, step: Step, contents: string[], changes: Partial<Step>) {
    return this.records.note(scene, step, changes, () => this.append(step, contents));
  }

  private async tailOf(scene: Scene, { id, sealedLogTail }: Step): Promise<string> {
    return sealedLogTail ? String((await this.keyOf(scene)).open(sealedLogTail, id)) : '';
  }

  private keyOf({ run }: Scene) {
    return this.dataKeys.of({ id: run.pipelineId, tenantId: run.tenantId });
  }
}

/** As much of `whole` as there is room for. */
function fit(whole: string, roomBytes: number, roomLines: number) {
  const all = Buffer.from(whole);
  let bytes = roomLines > 0 ? Math.min(all.length, Math.max(roomBytes, 0)) : 0;
  let lines = 0;
  for (let at = all.indexOf('\n'); at >= 0 && at < bytes; at = all.indexOf('\n', at + 1)) {
    if (++lines >= roomLines) bytes = at + 1;
  }
  // As a stream, so that half a character is left out. A mark in its place would hide a secret's start.
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(all.subarray(0, bytes), {
    stream: true,
  });
  return { text, bytes, lines, isFull: bytes >= roomBytes || bytes < all.length };
}
