import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap, OnModuleDestroy } from '@nestjs/common';
import type { Redis } from 'ioredis';
import {
  endSpan,
  Hooks,
  Keyring,
  log,
  Outage,
  PubSub,
  RedisConnections,
  repeat,
  SECOND_MS,
  Shutdown,
  startSpan,
  toApiError,
  untilAnyAborts,
  withContext,
} from '#platform';
import { hookOf, rpcKeys } from './rpc-method.js';
import type { RpcReply, RpcRequest } from './rpc-method.js';

const MAX_AT_ONCE = 256;
const REPLY_LIFE_MS = 10 * SECOND_MS;
const BLOCK_SECONDS = 5;

/** Serves the api's calls on a worker. */
@Injectable()
export class RpcServer implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly underWay = new Set<Promise<void>>();
  private readonly keys: ReturnType<typeof rpcKeys>;
  private readonly blockingConnection: Redis;

  constructor(
    private readonly redis: RedisConnections,
    private readonly pubSub: PubSub,
    private readonly keyring: Keyring,
    private readonly hooks: Hooks,
    private readonly shutdown: Shutdown,
  ) {
    this.keys = rpcKeys(redis.prefix);
    this.blockingConnection = redis.connect();
  }

  onApplicationBootstrap(): void {
    this.shutdown.signal.addEventListener('abort', () => this.blockingConnection.disconnect());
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
    const [, id] = (await this.blockingConnection.brpop(this.keys.queue, BLOCK_SECONDS)) ?? [];
    if (!id) return;
    const serving = this.serve(id)
      .catch((err: unknown) => log.warn({ err }, 'a call went unanswered'))
      .finally(() => this.underWay.delete(serving));
    this.underWay.add(serving);
  }

  private async serve(id: string): Promise<void> {
    const requestKey = this.keys.request(id);
    const replyKey = this.keys.reply(id);
    const sealed = await this.redis.shared.getdelBuffer(requestKey);
    if (!sealed) return;
    const request = (await this.keyring.open(sealed, requestKey)) as RpcRequest;
    const deadlines = [AbortSignal.timeout(request.timeoutMs), this.shutdown.requestDeadline];
    const { name, requestId, traceparent } = request;
    const span = traceparent ? startSpan('job', `answer ${name}`, {}, traceparent) : undefined;
    const reply = await untilAnyAborts(deadlines, (signal) =>
      withContext({ requestId, signal, span }, () => this.replyTo(request, signal)),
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

  private async replyTo({ name, input }: RpcRequest, deadline: AbortSignal): Promise<RpcReply> {
    try {
      const [handler] = this.hooks.handlersOf(hookOf({ name }));
      if (!handler) throw new Outage('The worker that answered is of an older release. Try again.');
      return { output: await handler(input) };
    } catch (err) {
      const cause = deadline.aborted
        ? new Outage('No answer came in time. The host may have acted.')
        : err;
      const { type, message } = toApiError(cause);
      log[type === 'INTERNAL' ? 'error' : 'debug']({ err, call: name }, 'call failed');
      return { error: { type, message } };
    }
  }
}
