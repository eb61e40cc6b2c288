import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap, OnModuleDestroy } from '@nestjs/common';
import type { Redis } from 'ioredis';
import {
  PubSub,
  endSpan,
  Keyring,
  log,
  Outage,
  RedisConnections,
  repeat,
  SECOND_MS,
  Shutdown,
  startSpan,
  toApiError,
  untilAnyAborts,
  withContext,
} from '#platform';
import { rpcKeys } from './rpc-method.js';
import type { RpcMethod, RpcRequest, Reply } from './rpc-method.js';

const MAX_AT_ONCE = 256;
const REPLY_LIFE_MS = 10 * SECOND_MS;
const BLOCK_SECONDS = 5;

/** The worker's end of calls from the api. */
@Injectable()
export class RpcServer implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly handlers = new Map<string, (input: never) => Promise<unknown>>();
  private readonly underWay = new Set<Promise<void>>();
  private readonly keys: ReturnType<typeof rpcKeys>;
  private readonly line: Redis;

  constructor(
    private readonly redis: RedisConnections,
    private readonly pubSub: PubSub,
    private readonly keyring: Keyring,
    private readonly shutdown: Shutdown,
  ) {
    this.keys = rpcKeys(redis.prefix);
    this.line = redis.connect();
  }

  serve<Input, Output>(
    call: RpcMethod<Input, Output>,
    handler: (input: Input) => Promise<Output>,
  ): void {
    if (this.handlers.has(call.name)) throw new Error(`${call.name} must have one handler`);
    this.handlers.set(call.name, handler);
  }

  onApplicationBootstrap(): void {
    this.shutdown.signal.addEventListener('abort', () => this.line.disconnect());
    const { signal } = this.shutdown;
    void repeat('calls', { everyMs: SECOND_MS / 4, signal }, async () => {
      while (!signal.aborted) await this.takeOne();
    });
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.underWay);
  }

  private async takeOne(): Promise<void> {
    if (this.underWay.size >= MAX_AT_ONCE) await Promise.race(this.underWay);
    const [, id] = (await this.line.brpop(this.keys.line, BLOCK_SECONDS)) ?? [];
    if (!id) return;
    const answering = this.answer(id)
      .catch((err: unknown) => log.warn({ err }, 'a call went unanswered'))
      .finally(() => this.underWay.delete(answering));
    this.underWay.add(answering);
  }

  private async answer(id: string): Promise<void> {
    const questionKey = this.keys.question(id);
    const replyKey = this.keys.reply(id);
    const sealed = await this.redis.shared.getdelBuffer(questionKey);
    if (!sealed) return;
    const question = (await this.keyring.open(sealed, questionKey)) as RpcRequest;
    const deadlines = [AbortSignal.timeout(question.timeoutMs), this.shutdown.lastCall];
    const { name, requestId, traceparent } = question;
    const span = traceparent ? startSpan('job', `answer ${name}`, {}, traceparent) : undefined;
    const reply = await untilAnyAborts(deadlines, (signal) =>
      withContext({ requestId, signal, span }, () => this.replyTo(question, signal)),
    );
    endSpan(span, reply.error !== undefined);
    await this.redis.shared.set(
      replyKey,
      this.keyring.sealMessage(reply, replyKey),
      'PX',
      REPLY_LIFE_MS,
    );
    this.pubSub.publish(`reply:${id}`);
  }

  private async replyTo({ name, input }: RpcRequest, deadline: AbortSignal): Promise<Reply> {
    try {
      const handler = this.handlers.get(name);
      if (!handler) throw new Outage('The worker that answered is of an older release. Try again.');
      return { output: await handler(input as never) };
    } catch (err) {
      const late =
        deadline.aborted && new Outage('No answer came in time. The host may have acted.');
      const { type, message } = toApiError(late || err);
      log[type === 'INTERNAL' ? 'error' : 'debug']({ err, call: name }, 'call failed');
      return { error: { type, message } };
    }
  }
}
