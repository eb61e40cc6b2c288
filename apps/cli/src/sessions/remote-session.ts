// The client's side of a terminal, a copy or a forwarded connection. docs/guides/terminals.md has the protocol.
import type { IncomingMessage } from 'node:http';
import type { Duplex, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { createWebSocketStream, WebSocket } from 'ws';
import { ApiError, Unreachable } from '#client';
import type { Client, Request, Schemas } from '#client';
import { EXIT, Failure } from '../failure.js';

const STDERR = 2;
const MAX_MESSAGE_BYTES = 64 * 1024;
const HANDSHAKE_TIMEOUT_MS = 30_000;
/** The api pings every 20 s. */
const SILENT_AFTER_MS = 70_000;

const STATUSES: Record<string, number> = {
  INVALID_INPUT: 400,
  UNAUTHORIZED: 401,
  FORBIDDEN: 403,
  INSTANCE_NOT_RUNNING: 409,
  RESOURCE_LIMIT_EXCEEDED: 429,
  UNAVAILABLE: 503,
};

type Control =
  | { type: 'started' }
  | { type: 'exit'; code: number }
  | { type: 'error'; error: Schemas['ErrorDto'] };

export interface OutputHandlers {
  started?(): void;
  /** The next output waits for the returned promise. */
  stdout(bytes: Buffer): unknown;
  stderr(bytes: Buffer): unknown;
}

async function refusalIn(response: IncomingMessage, url: string): Promise<Error> {
  const { statusCode = 0, headers } = response;
  const body = await text(response);
  const isJson = headers['content-type']?.startsWith('application/json');
  const { error, meta } = (isJson ? JSON.parse(body) : {}) as Partial<Schemas['FailureDto']>;
  if (error) return new ApiError(statusCode, error, meta?.request_id);
  const message = `${url} answered ${statusCode}. If a proxy is in front of Cloudyard, it must pass on WebSockets.`;
  return new Failure(message, EXIT.unreachable);
}

export class RemoteSession {
  private readonly messages: Duplex;
  private failure?: Error;

  private constructor(private readonly socket: WebSocket) {
    this.messages = createWebSocketStream(socket, {
      readableObjectMode: true,
      decodeStrings: false,
    });
    const silence = setTimeout(
      () => (socket.isPaused ? silence.refresh() : socket.terminate()),
      SILENT_AFTER_MS,
    ).unref();
    const heard = () => silence.refresh();
    socket
      .on('ping', heard)
      .on('message', heard)
      .once('close', () => clearTimeout(silence));
  }

  static open(client: Client, route: string, request: Request): Promise<RemoteSession> {
    const { url, headers } = client.handshakeOf(route, request);
    const socket = new WebSocket(url, {
      headers,
      handshakeTimeout: HANDSHAKE_TIMEOUT_MS,
      perMessageDeflate: false,
    });
    return new Promise((resolve, reject) => {
      socket.once('open', () => resolve(new RemoteSession(socket)));
      socket.once(
        'unexpected-response',
        (_, response) => void refusalIn(response, client.url).then(reject, reject),
      );
      socket.on('error', (cause) =>
        reject(new Unreachable(`Cloudyard is not answering at ${client.url}.`, { cause })),
      );
    });
  }

  send(control: { type: 'start' | 'resize' | 'end' } & Record<string, unknown>): void {
    if (this.socket.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(control));
  }

  /** Sends `source` as the program's input, and then ends that input. If reading fails, so does the session. */
  sendInput(source: Readable): void {
    const copy = async () => {
      for await (const chunk of source.iterator({
        destroyOnReturn: false,
      }) as AsyncIterable<Buffer>) {
        for (let at = 0; at < chunk.length; at += MAX_MESSAGE_BYTES) {
          if (this.socket.readyState !== WebSocket.OPEN) return;
          await new Promise((sent) =>
            this.socket.send(chunk.subarray(at, at + MAX_MESSAGE_BYTES), sent),
          );
        }
      }
      this.send({ type: 'end' });
    };
    copy().catch((error: unknown) => this.abort(error));
  }

  /** Resolves to the program's exit code. */
  async untilExit(handlers: OutputHandlers): Promise<number> {
    try {
      for await (const message of this.received()) {
        if (typeof message !== 'string') {
          await handlers[message[0] === STDERR ? 'stderr' : 'stdout'](message.subarray(1));
          continue;
        }
        const control = JSON.parse(message) as Control;
        if (control.type === 'started') handlers.started?.();
        if (control.type === 'exit') return control.code;
        if (control.type === 'error')
          throw new ApiError(STATUSES[control.error.type] ?? 500, control.error);
      }
      throw (
        this.failure ?? new Failure('The connection to Cloudyard has broken off.', EXIT.unreachable)
      );
    } finally {
      this.socket.terminate();
    }
  }

  /** `untilExit` then rejects with `reason`. */
  abort(reason?: unknown): void {
    if (reason instanceof Error) this.failure ??= reason;
    this.socket.terminate();
  }

  private async *received(): AsyncGenerator<Buffer | string> {
    try {
      yield* this.messages as AsyncIterable<Buffer | string>;
    } catch (cause) {
      this.failure ??= new Failure(
        `The connection to Cloudyard has broken off: ${String(cause)}`,
        EXIT.unreachable,
      );
    }
  }
}

/** Resolves once `stream` has taken the chunk, or has been closed. */
export const writeTo = (stream: NodeJS.WritableStream, chunk: Buffer | string): Promise<unknown> =>
  new Promise((written) => stream.write(chunk, written));
