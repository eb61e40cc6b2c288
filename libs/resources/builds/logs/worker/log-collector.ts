import { Injectable } from '@nestjs/common';
import { baseNameOf, Logs } from '#drivers';
import { BYTES_PER_MB, WorkerKey } from '#platform';
import type { Run } from '#reconcile';
import { Masker, SecretValues } from '#resources/secrets';
import type { Build } from '../../build.entity.js';
import { BuildRecorder } from '../../worker/build-recorder.js';
import { BuildLogs } from '../build-logs.js';

const MAX_LOG_MB = 8;
const LOG_LIMIT_REACHED = `Its output reached the log limit of ${MAX_LOG_MB} MiB.`;
/** Each line also takes this much of Docker's log file, which must not fill before the limit does. */
const BYTES_PER_LINE = 20;

/** Buildah knows a base only by an internal name. */
const withImageNames = ({ inputs }: Build, text: string) =>
  Object.entries(inputs?.baseIds ?? {}).reduce(
    (named, [image, id]) => named.replaceAll(baseNameOf({ id }), () => image),
    text,
  );

/** Copies a container's log to Postgres. Each piece commits with its cursor, so none is lost or repeated. */
@Injectable()
export class BuildLogCollector {
  constructor(
    private readonly workerKey: WorkerKey,
    private readonly secrets: SecretValues,
    private readonly containerLogs: Logs,
    private readonly logs: BuildLogs,
    private readonly recorder: BuildRecorder,
  ) {}

  /** Copies one excerpt, and resolves to false if there is no more for now. */
  async collect(run: Run, build: Build, containerId: string): Promise<boolean> {
    if (build.logBytes > MAX_LOG_MB * BYTES_PER_MB) {
      await this.recorder.fail(run, build, LOG_LIMIT_REACHED);
      return false;
    }
    const { text, cursor } = await this.containerLogs.after(
      containerId,
      build.logCursor ?? undefined,
    );
    if (!text) return false;
    const masker = await this.maskerOf(build);
    const { pieces, tail } = await masker.maskLong(withImageNames(build, text), this.tailOf(build));
    const bytes = Buffer.byteLength(text) + BYTES_PER_LINE * text.split('\n').length;
    await this.recorder.update(run, build, async () => {
      await this.logs.append(build, pieces);
      return {
        logCursor: cursor,
        sealedLogTail: tail ? this.workerKey.seal(tail, build.id) : null,
        logBytes: build.logBytes + bytes,
      };
    });
    return true;
  }

  /** Copies the rest of the log of a container that has exited. */
  async drain(run: Run, build: Build, containerId: string, isCutOff: boolean): Promise<void> {
    while (await this.collect(run, build, containerId));
    if (!build.sealedLogTail) return;
    const masker = await this.maskerOf(build);
    const rest = masker.flush(this.tailOf(build), isCutOff || build.end !== null);
    await this.recorder.update(run, build, async () => {
      await this.logs.append(build, [rest]);
      return { sealedLogTail: null };
    });
  }

  private async maskerOf({ id, spec }: Build): Promise<Masker> {
    return new Masker(
      spec.secrets.length > 0 ? [...(await this.secrets.valuesOf(id)).values()] : [],
    );
  }

  private tailOf({ id, sealedLogTail }: Build): string {
    return sealedLogTail ? String(this.workerKey.open(sealedLogTail, id)) : '';
  }
}
