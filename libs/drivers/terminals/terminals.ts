import { randomUUID } from 'node:crypto';
import type { Duplex } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { SECOND_MS } from '#platform';
import { startExec } from '../docker/connect.js';
import { bodyOf, ignoreNotRunning } from '../docker/docker-errors.js';
import { Engine } from '../docker/engine.js';
import { Exec } from '../docker/exec.js';
import { shellScript } from '../docker/scripts.js';
import { framesOf } from '../docker/streams.js';
import type { Frame } from '../docker/streams.js';

const HANG_UP_TIMEOUT_MS = 10 * SECOND_MS;

export const shellCommand = shellScript('terminals/scripts/shell.sh');
/**
 * Copies run `tar` in the container, as its own user and within its own limits. Docker's call for archives
 * would lock the container against every other call for as long as a slow client takes.
 */
export const packCommand = shellScript('terminals/scripts/pack.sh');
export const unpackCommand = shellScript('terminals/scripts/unpack.sh');
const hangUpCommand = shellScript('terminals/scripts/hang-up.sh');

export interface TerminalSize {
  rows: number;
  columns: number;
}

export interface ProcessSpec {
  cmd: string[];
  /** Without this, the process has no terminal, and its stdout and stderr stay apart. */
  terminal?: TerminalSize & { type: string };
}

/** A process in a container, for as long as someone is attached to it. */
export interface AttachedProcess {
  input: Duplex;
  output: AsyncIterable<Pick<Frame, 'from' | 'bytes'>>;
  resize(size: TerminalSize): Promise<void>;
  /** Call this once the output has ended. */
  exitCode(signal: AbortSignal): Promise<number>;
  /** Sends SIGHUP, as a terminal that closes does. Docker has no call to end an exec. */
  hangUp(): Promise<void>;
}

async function* terminalOutputOf(socket: Duplex) {
  for await (const bytes of bodyOf(socket)) yield { from: 'stdout' as const, bytes };
}

@Injectable()
export class Terminals {
  constructor(
    private readonly engine: Engine,
    private readonly exec: Exec,
  ) {}

  async start(containerId: string, { cmd, terminal }: ProcessSpec): Promise<AttachedProcess> {
    const mark = `CLOUDYARD_SESSION=${randomUUID()}`;
    const tty = terminal && { Tty: true, ConsoleSize: [terminal.rows, terminal.columns] };
    const Env = terminal ? [mark, `TERM=${terminal.type}`] : [mark];
    const streams = { AttachStdin: true, AttachStdout: true, AttachStderr: true };
    // The query and the body are separate, or dockerode would also put the command in the URL.
    const command = { _query: {}, _body: { Cmd: cmd, Env, ...streams, ...tty } };
    const { id } = await this.engine.change((docker, options) =>
      docker.getContainer(containerId).exec({ ...options, ...command }),
    );
    const socket = await this.engine.change((docker) => startExec(docker, id, tty));
    return {
      input: socket,
      output: terminal ? terminalOutputOf(socket) : framesOf(socket),
      resize: async ({ rows: h, columns: w }) => {
        await this.engine.change((docker, options) =>
          docker.getExec(id).resize({ ...options, h, w }),
        );
      },
      exitCode: (signal) => this.exec.exitCodeOf(id, signal),
      hangUp: async () => {
        await this.exec
          .run(containerId, hangUpCommand(mark), HANG_UP_TIMEOUT_MS)
          .catch(ignoreNotRunning);
      },
    };
  }
}
