import { Duplex } from 'node:stream';
import { Inject, Injectable } from '@nestjs/common';
import { BYTES_PER_MB, currentContext, pause, SETTINGS, untilAnyAborts } from '#platform';
import type { Settings } from '#platform';
import { startExec } from './connect.js';
import { Engine } from './engine.js';
import { framesOf } from './streams.js';

const MAX_OUTPUT_BYTES = BYTES_PER_MB;
const EXIT_POLL_MS = 25;

export interface ExecResult {
  /** Undefined after a timeout. Docker cannot end an exec, so the command may still be running. */
  exitCode?: number;
  stdout: string;
  stderr: string;
  truncated: boolean;
}

@Injectable()
export class Exec {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly engine: Engine,
  ) {}

  /** For our own commands, which get more time on a slow host. */
  run(containerId: string, cmd: string[], timeoutMs: number, env?: string[]): Promise<ExecResult> {
    const allowedMs = timeoutMs * this.settings.CLOUDYARD_HOST_TIMEOUT_FACTOR;
    return this.runAtMost(containerId, cmd, allowedMs, env);
  }

  /** For a tenant's command, whose timeout the tenant has chosen. */
  async runAtMost(
    containerId: string,
    cmd: string[],
    timeoutMs: number,
    env?: string[],
  ): Promise<ExecResult> {
    // The query and the body are separate, or dockerode would also put the environment in the URL.
    const _body = { Cmd: cmd, Env: env, AttachStdout: true, AttachStderr: true };
    const command = { _query: {}, _body };
    const { id } = await this.engine.change((docker, options) =>
      docker.getContainer(containerId).exec({ ...options, ...command }),
    );

    const deadline = AbortSignal.timeout(timeoutMs);
    const output = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
    let remainingBytes = MAX_OUTPUT_BYTES;
    const exitCode = await untilAnyAborts([deadline, currentContext().signal], async (signal) => {
      const body = await this.engine.stream(
        (docker, options) => docker.getExec(id).start({ ...options, Detach: false }),
        signal,
      );
      for await (const { from, bytes } of framesOf(body)) {
        if (remainingBytes > 0) output[from].push(bytes.subarray(0, remainingBytes));
        remainingBytes -= bytes.length;
      }
      return this.exitCodeOf(id, signal);
    }).catch((error: unknown) => {
      if (deadline.aborted) return undefined;
      throw error;
    });

    const text = (chunks: Buffer[]) => Buffer.concat(chunks).toString();
    const stdout = text(output.stdout);
    const stderr = text(output.stderr);
    return { exitCode, stdout, stderr, truncated: remainingBytes < 0 };
  }

  /**
   * Runs a command, and returns its input and output as one stream. The stream outlives the current
   * context.
   */
  async open(containerId: string, cmd: string[]): Promise<Duplex> {
    const { id } = await this.engine.change((docker, options) =>
      docker
        .getContainer(containerId)
        .exec({ ...options, Cmd: cmd, AttachStdin: true, AttachStdout: true }),
    );
    const socket = await this.engine.change((docker) => startExec(docker, id));
    const frames = framesOf(socket);
    const stream = new Duplex({
      allowHalfOpen: false,
      read() {
        frames.next().then(
          (next) => stream.push(next.done ? null : next.value.bytes),
          (error: unknown) => stream.destroy(error as Error),
        );
      },
      write: (chunk: Buffer, _encoding, written) => void socket.write(chunk, written),
      destroy(error, destroyed) {
        socket.destroy();
        destroyed(error);
      },
    });
    socket.on('error', (error) => stream.destroy(error));
    return stream;
  }

  /** Polls for the exit code, because a command may close its output before it ends. */
  async exitCodeOf(id: string, signal: AbortSignal): Promise<number> {
    for (;;) {
      signal.throwIfAborted();
      const state = await this.engine.read((docker, options) =>
        docker.getExec(id).inspect(options),
      );
      if (!state.Running && state.ExitCode !== null) return state.ExitCode;
      await pause(EXIT_POLL_MS, signal);
    }
  }
}
