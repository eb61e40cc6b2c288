import { addAbortSignal } from 'node:stream';
import type { Duplex } from 'node:stream';
import { Injectable } from '@nestjs/common';
import type Docker from 'dockerode';
import { currentContext } from '#platform';
import { attach } from './connect.js';
import { Containers } from './containers.js';
import { Engine } from './engine.js';
import { Images } from './images.js';
import { nameOf } from './labels.js';
import type { Owner } from './labels.js';
import { Logs } from './logs.js';
import { framesOf } from './streams.js';

const MAX_OUTPUT_LINES = 100_000;
const OUTPUT_TAIL_CHARACTERS = 600;

/**
 * The resource that a helper works for. The caller holds that resource's lease, so a rerun finds
 * and removes a helper that a crash left behind.
 */
export interface HelperOwner {
  id: string;
  /** Distinguishes kinds of work that share an id. */
  work?: string;
}

export interface HelperSpec {
  helperOwner: HelperOwner;
  image: string;
  cmd: string[];
  /** Docker stores these, so they must hold no secret. */
  env?: Record<string, string | number>;
  /** The default is root. */
  user?: string;
  /** By default a helper has no capability and no network. */
  hostConfig: Docker.HostConfig;
  /** Files by absolute path, for text that may be too long for an argument. */
  files?: Record<string, string>;
  /**
   * Sent as the first line of standard input, which is the only input that Docker does not store.
   */
  secret?: string;
  /**
   * Receives everything that a streaming helper prints, except for the stdout that `streamOutput`
   * passes on.
   */
  onOutput?: (bytes: Buffer) => void;
}

export class HelperFailed extends Error {
  constructor(
    readonly exitCode: number,
    readonly output: string,
  ) {
    super(`A helper exited with code ${exitCode}: ${output.slice(-OUTPUT_TAIL_CHARACTERS)}`);
  }
}

export const ownerOfHelper = ({ id, work }: HelperOwner): Owner => ({
  kind: work ? `helper.${work}` : 'helper',
  id,
});

export const helperContainer = (
  { image, cmd, env = {}, user, hostConfig }: HelperSpec,
  isStreaming = false,
): Docker.ContainerCreateOptions => ({
  Image: image,
  Entrypoint: [''],
  Cmd: cmd,
  Env: Object.entries(env).map(([name, value]) => `${name}=${value}`),
  User: user,
  OpenStdin: isStreaming,
  StdinOnce: isStreaming,
  HostConfig: {
    NetworkMode: 'none',
    CapDrop: ['ALL'],
    LogConfig: { Type: isStreaming ? 'none' : 'json-file', Config: {} },
    ...hostConfig,
  },
});

/** Runs a short-lived container on a host, for what the Docker API has no call for. */
@Injectable()
export class HelperContainers {
  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly images: Images,
    private readonly logs: Logs,
  ) {}

  /** Runs a helper that takes under two minutes and needs no secret. Resolves to its output. */
  run(helper: HelperSpec): Promise<string> {
    return this.inContainer(helper, false, async (id) => {
      await this.containers.start(id);
      const exitCode = await this.exitCodeOf(id);
      const { text } = await this.logs.tail(id, MAX_OUTPUT_LINES);
      if (exitCode !== 0) throw new HelperFailed(exitCode, text);
      return text;
    });
  }

  /** Makes a helper that never starts, for `work` to read or write its volumes. */
  unstarted<T>(helper: HelperSpec, work: (id: string) => Promise<T>): Promise<T> {
    return this.inContainer(helper, false, work);
  }

  /**
   * Streams `input` to a helper, which must know the input's length and must read all of it even
   * after a failure. Resolves to the end of the helper's output.
   */
  streamInput(helper: HelperSpec, input: AsyncIterable<Buffer> | Buffer[] = []): Promise<string> {
    return this.attached(helper, async (id, socket) => {
      let outputTail = '';
      const receive = async () => {
        for await (const { bytes } of framesOf(socket)) {
          helper.onOutput?.(bytes);
          outputTail = tailOf(outputTail, bytes);
        }
      };
      await Promise.all([receive(), send(socket, input)]);
      const exitCode = await this.exitCodeOf(id);
      if (exitCode !== 0) throw new HelperFailed(exitCode, outputTail);
      return outputTail;
    });
  }

  /**
   * Streams a helper's stdout to `consume`. Docker drops output that is still unread soon after an
   * exit. So the helper must end by writing the line `sent <bytes>` to stderr, and then wait for
   * more input.
   */
  streamOutput<T>(
    helper: HelperSpec,
    consume: (output: AsyncIterable<Buffer>) => Promise<T>,
    input: AsyncIterable<Buffer> | Buffer[] = [],
  ): Promise<T> {
    return this.attached(helper, async (id, socket) => {
      const [result] = await Promise.all([
        consume(this.outputOf(helper, id, socket)),
        send(socket, input),
      ]);
      return result;
    });
  }

  private async *outputOf(helper: HelperSpec, id: string, socket: Duplex): AsyncGenerator<Buffer> {
    let outputTail = '';
    let receivedBytes = 0;
    for await (const { from, bytes } of framesOf(socket)) {
      if (from === 'stderr') {
        helper.onOutput?.(bytes);
        outputTail = tailOf(outputTail, bytes);
      } else {
        receivedBytes += bytes.length;
        yield bytes;
      }
      if (outputTail.endsWith(`\nsent ${receivedBytes}\n`)) return;
    }
    throw new HelperFailed(await this.exitCodeOf(id), outputTail);
  }

  private attached<T>(
    helper: HelperSpec,
    work: (id: string, socket: Duplex) => Promise<T>,
  ): Promise<T> {
    return this.inContainer(helper, true, async (id) => {
      const socket = await this.engine.stream((docker, options) => attach(docker, id, options));
      // The socket's reader will see the error. This listener keeps an earlier error from ending
      // the process.
      socket.on('error', () => socket.destroy());
      const { signal } = currentContext();
      if (signal) addAbortSignal(signal, socket);
      try {
        await this.containers.start(id);
        if (helper.secret) socket.write(`${helper.secret}\n`);
        return await work(id, socket);
      } finally {
        socket.destroy();
      }
    });
  }

  private async inContainer<T>(
    helper: HelperSpec,
    isStreaming: boolean,
    work: (id: string) => Promise<T>,
  ) {
    const { helperOwner, image, files } = helper;
    await this.images.assertPresent(image);
    const owner = ownerOfHelper(helperOwner);
    const leftover = await this.containers.inspect(nameOf(owner));
    if (leftover) await this.containers.remove(leftover.id);

    const id = await this.containers.createAs(owner, helperContainer(helper, isStreaming));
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

const tailOf = (outputTail: string, more: Buffer) =>
  (outputTail + more.toString()).slice(-OUTPUT_TAIL_CHARACTERS);

async function send(socket: Duplex, input: AsyncIterable<Buffer> | Buffer[]): Promise<void> {
  for await (const chunk of input) {
    if (await new Promise((failed) => socket.write(chunk, failed))) return;
  }
}
