import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import type { Duplex } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { BYTES_PER_MB, log } from '#platform';
import { framesOf } from '../docker/streams.js';
import { lineOf, messageIn } from './protocol.js';
import type { FunctionCall, FunctionReply, SupervisorMessage } from './protocol.js';

const MAX_LINE_LENGTH = 16 * BYTES_PER_MB;
const LAST_WORDS_CHARACTERS = 400;

/** A stream that stays attached to a function's container. Closing it leaves the container as it is. */
export class FunctionSession {
  private readonly ended = new AbortController();
  private readonly messages = new EventEmitter<{ message: [SupervisorMessage] }>();
  private version?: string;
  /** Aborts when the stream has ended, for whatever reason. */
  readonly signal = this.ended.signal;
  /** The end of what the supervisor itself has complained of. */
  complaint = '';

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

  /** What a container that has just been started says that it runs. */
  async greeting(until: AbortSignal): Promise<string | undefined> {
    return this.version ?? this.next(until, (it) => ('version' in it ? it.version : undefined));
  }

  /** Undefined if the stream ends or `until` aborts first. The call then goes on. */
  call(call: FunctionCall, until: AbortSignal): Promise<FunctionReply | undefined> {
    const line = lineOf(call, `\0${randomUUID()}`);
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
        this.messages.off('message', hear);
        for (const signal of signals) signal.removeEventListener('abort', giveUp);
        resolve(found);
      };
      const giveUp = () => end();
      const hear = (message: SupervisorMessage) => {
        const found = pick(message);
        if (found !== undefined) end(found);
      };
      this.messages.on('message', hear);
      for (const signal of signals) signal.addEventListener('abort', giveUp);
      if (signals.some(({ aborted }) => aborted)) giveUp();
    });
  }

  private async listen(): Promise<void> {
    const decoder = new StringDecoder();
    let pending = '';
    for await (const { from, bytes } of framesOf(this.socket)) {
      if (from === 'stderr') {
        this.complaint = (this.complaint + bytes.toString()).slice(-LAST_WORDS_CHARACTERS);
        continue;
      }
      const [first = '', ...others] = decoder.write(bytes).split('\n');
      const lines = [pending + first, ...others];
      pending = lines.pop() ?? '';
      if (pending.length > MAX_LINE_LENGTH) return;
      for (const message of lines.flatMap((line) => messageIn(line) ?? [])) {
        if ('version' in message) this.version = message.version;
        this.messages.emit('message', message);
      }
    }
  }
}
