import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import type { Duplex } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { BYTES_PER_MB, log } from '#platform';
import { framesOf, splitLines } from '../docker/streams.js';
import { encodeCall, decodeMessage } from './supervisor-protocol.js';
import type { FunctionCall, FunctionReply, SupervisorMessage } from './supervisor-protocol.js';

const MAX_LINE_LENGTH = 16 * BYTES_PER_MB;
const STDERR_TAIL_CHARACTERS = 400;

/**
 * A stream that stays attached to a function's container. Closing the stream does not affect the
 * container.
 */
export class FunctionSession {
  private readonly ended = new AbortController();
  private readonly messages = new EventEmitter<{ message: [SupervisorMessage] }>();
  private version?: string;
  /** Aborts when the stream has ended, for whatever reason. */
  readonly signal = this.ended.signal;
  /** The end of what the supervisor itself has written to stderr. */
  errorOutput = '';

  constructor(private readonly socket: Duplex) {
    socket.on('error', () => socket.destroy());
    this.listen()
      .catch((err: unknown) => log.debug({ err }, "a function's stream broke off"))
      .finally(() => this.close());
  }

  close(): void {
    this.socket.destroy();
    this.ended.abort();
  }

  /** The runtime version that the supervisor reports when its container starts. */
  async runtimeVersion(until: AbortSignal): Promise<string | undefined> {
    return this.version ?? this.next(until, (it) => ('version' in it ? it.version : undefined));
  }

  /**
   * Resolves to undefined if the stream ends or `until` aborts first. The call then keeps running
   * in the container.
   */
  call(call: FunctionCall, until: AbortSignal): Promise<FunctionReply | undefined> {
    const line = encodeCall(call, `\0${randomUUID()}`);
    this.socket.write(line);
    return this.next(until, (message) => {
      if ('isGarbled' in message) this.socket.write(line);
      return 'seq' in message && message.seq === call.seq ? message : undefined;
    });
  }

  private next<T>(until: AbortSignal, pick: (message: SupervisorMessage) => T | undefined) {
    const signals = [until, this.signal];
    return new Promise<T | undefined>((resolve) => {
      const end = (found?: T) => {
        this.messages.off('message', onMessage);
        for (const signal of signals) signal.removeEventListener('abort', onAbort);
        resolve(found);
      };
      const onAbort = () => end();
      const onMessage = (message: SupervisorMessage) => {
        const found = pick(message);
        if (found !== undefined) end(found);
      };
      this.messages.on('message', onMessage);
      for (const signal of signals) signal.addEventListener('abort', onAbort);
      if (signals.some(({ aborted }) => aborted)) onAbort();
    });
  }

  private async listen(): Promise<void> {
    const decoder = new StringDecoder();
    let pending = '';
    for await (const { from, bytes } of framesOf(this.socket)) {
      if (from === 'stderr') {
        this.errorOutput = (this.errorOutput + bytes.toString()).slice(-STDERR_TAIL_CHARACTERS);
        continue;
      }
      const { lines, rest } = splitLines(pending, decoder.write(bytes));
      pending = rest;
      if (pending.length > MAX_LINE_LENGTH) return;
      for (const message of lines.flatMap((line) => decodeMessage(line) ?? [])) {
        if ('version' in message) this.version = message.version;
        this.messages.emit('message', message);
      }
    }
  }
}
