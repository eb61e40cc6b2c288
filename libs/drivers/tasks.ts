import { addAbortSignal } from 'node:stream';
import type { Duplex } from 'node:stream';
import { Injectable } from '@nestjs/common';
import type Docker from 'dockerode';
import { currentContext } from '#platform';
import { attach } from './docker/connect.js';
import { Containers } from './docker/containers.js';
import { Engine } from './docker/engine.js';
import { Images } from './docker/images.js';
import { nameOf } from './docker/labels.js';
import { Logs } from './docker/logs.js';
import { framesOf } from './docker/streams.js';

const MAX_OUTPUT_LINES = 100_000;
const LAST_WORDS_CHARACTERS = 600;

/** Who runs a task. The caller holds its lease, so a rerun finds and clears what a crash left. */
export interface Runner {
  id: string;
  /** Tells apart kinds of work that share an id. */
  work?: string;
}

export interface Task {
  runner: Runner;
  image: string;
  cmd: string[];
  /** Docker stores these, so they must hold no secret. */
  env?: Record<string, string | number>;
  /** Root, without this. */
  user?: string;
  /** Without this it has no capability and no network. */
  grants: Docker.HostConfig;
  /** Text by absolute path, for what may be too long for an argument. */
  files?: Record<string, string>;
  /** The first line of its standard input, which is the one thing that the engine does not store. */
  secret?: string;
  /** Is given all that a piped task prints, but for the output that `tap` streams. */
  listen?: (bytes: Buffer) => void;
}

export class TaskFailed extends Error {
  constructor(
    readonly exitCode: number,
    readonly output: string,
  ) {
    super(`A helper exited with code ${exitCode}: ${output.slice(-LAST_WORDS_CHARACTERS)}`);
  }
}

/** Does on a host what the Docker API has no call for, in a container that is then removed. */
@Injectable()
export class Tasks {
  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly images: Images,
    private readonly logs: Logs,
  ) {}

  /** For what takes under two minutes, and needs no secret. Resolves to what it printed. */
  run(task: Task): Promise<string> {
    return this.inContainer(task, false, async (id) => {
      await this.containers.start(id);
      const exitCode = await this.exitCodeOf(id);
      const { text } = await this.logs.tail(id, MAX_OUTPUT_LINES);
      if (exitCode !== 0) throw new TaskFailed(exitCode, text);
      return text;
    });
  }

  /**
   * Streams `input` to a task, which must know its length, and read all of it even on failure.
   * Resolves to the end of what it printed.
   */
  feed(task: Task, input: AsyncIterable<Buffer> | Buffer[] = []): Promise<string> {
    return this.attached(task, async (id, socket) => {
      let said = '';
      const listen = async () => {
        for await (const { bytes } of framesOf(socket)) {
          task.listen?.(bytes);
          said = lastOf(said, bytes);
        }
      };
      const send = async () => {
        for await (const chunk of input) {
          if (await new Promise((failed) => socket.write(chunk, failed))) return;
        }
      };
      await Promise.all([listen(), send()]);
      const exitCode = await this.exitCodeOf(id);
      if (exitCode !== 0) throw new TaskFailed(exitCode, said);
      return said;
    });
  }

  /**
   * Streams a task's output to `consume`. The engine drops output that is still unread soon after
   * an exit, so the task ends by writing the line `sent <bytes>` to stderr, and waits for input.
   */
  tap<T>(task: Task, consume: (output: AsyncIterable<Buffer>) => Promise<T>): Promise<T> {
    return this.attached(task, (id, socket) => consume(this.outputOf(task, id, socket)));
  }

  private async *outputOf(task: Task, id: string, socket: Duplex): AsyncGenerator<Buffer> {
    let said = '';
    let receivedBytes = 0;
    for await (const { from, bytes } of framesOf(socket)) {
      if (from === 'stderr') {
        task.listen?.(bytes);
        said = lastOf(said, bytes);
      } else {
        receivedBytes += bytes.length;
        yield bytes;
      }
      if (said.endsWith(`\nsent ${receivedBytes}\n`)) return;
    }
    throw new TaskFailed(await this.exitCodeOf(id), said);
  }

  private attached<T>(task: Task, work: (id: string, socket: Duplex) => Promise<T>): Promise<T> {
    return this.inContainer(task, true, async (id) => {
      const socket = await this.engine.stream((docker, options) => attach(docker, id, options));
      // Whoever reads the socket gets its error. Until then, one must not end the process.
      socket.on('error', () => socket.destroy());
      const { signal } = currentContext();
      if (signal) addAbortSignal(signal, socket);
      try {
        await this.containers.start(id);
        if (task.secret) socket.write(`${task.secret}\n`);
        return await work(id, socket);
      } finally {
        socket.destroy();
      }
    });
  }

  private async inContainer<T>(task: Task, isPiped: boolean, work: (id: string) => Promise<T>) {
    const { runner, image, cmd, env = {}, user, grants, files } = task;
    await this.images.assertPresent(image);
    const owner = { kind: runner.work ? `helper.${runner.work}` : 'helper', id: runner.id };
    const leftover = await this.containers.inspect(nameOf(owner));
    if (leftover) await this.containers.remove(leftover.id);

    const id = await this.containers.createAs(owner, {
      Image: image,
      Entrypoint: [''],
      Cmd: cmd,
      Env: Object.entries(env).map(([name, value]) => `${name}=${value}`),
      User: user,
      OpenStdin: isPiped,
      StdinOnce: isPiped,
      HostConfig: {
        NetworkMode: 'none',
        CapDrop: ['ALL'],
        LogConfig: { Type: isPiped ? 'none' : 'json-file', Config: {} },
        ...grants,
      },
    });
    if (!id) throw new Error('An earlier helper container is still in the way');
    try {
      if (files) await this.containers.write(id, files);
      return await work(id);
    } finally {
      await this.containers.remove(id);
    }
  }

  private async exitCodeOf(id: string): Promise<number> {
    const { StatusCode } = await this.engine.change(
      (docker, options) => docker.getContainer(id).wait(options) as Promise<{ StatusCode: number }>,
    );
    return StatusCode;
  }
}

const lastOf = (said: string, more: Buffer) =>
  (said + more.toString()).slice(-LAST_WORDS_CHARACTERS);
