import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  ApiError,
  currentContext,
  currentTraceparent,
  PubSub,
  Keyring,
  Outage,
  RedisConnections,
  SECOND_MS,
  Shutdown,
  UsageCounter,
} from '#platform';
import { rpcKeys } from './rpc-method.js';
import type { RpcMethod, RpcRequest, Reply } from './rpc-method.js';

const PICKUP_MS = 3 * SECOND_MS;
const POLL_MS = 0.5 * SECOND_MS;
const MAX_WAITING = 10_000;

/** Asks a worker for a live answer. A question is answered at most once, and never retried. */
@Injectable()
export class RpcClient {
  private readonly underWay = new UsageCounter();
  private readonly keys: ReturnType<typeof rpcKeys>;

  constructor(
    private readonly redis: RedisConnections,
    private readonly pubSub: PubSub,
    private readonly keyring: Keyring,
    private readonly shutdown: Shutdown,
  ) {
    this.keys = rpcKeys(redis.prefix);
  }

  async call<Input, Output>(call: RpcMethod<Input, Output>, input: Input, timeoutMs: number) {
    const { actor, requestId } = currentContext();
    const lane = `${call.name}:${actor?.tenantId ?? ''}`;
    const count = this.underWay.of(lane);
    if (count >= call.perTenant) {
      const message = `This tenant has ${count} such requests under way. Wait for one to end.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: call.perTenant });
    }
    const release = this.underWay.hold(lane);
    try {
      const { output, error } = await this.exchange({
        name: call.name,
        input,
        timeoutMs,
        requestId,
        traceparent: currentTraceparent(),
      });
      if (error) throw new ApiError(error.type, error.message);
      return output as Output;
    } finally {
      release();
    }
  }

  private async exchange(question: RpcRequest): Promise<Reply> {
    const id = randomUUID();
    const { shared } = this.redis;
    const questionKey = this.keys.question(id);
    const replyKey = this.keys.reply(id);
    const askedAtMs = performance.now();
    await reach(
      Promise.all([
        shared.set(
          questionKey,
          this.keyring.sealMessage(question, questionKey),
          'PX',
          2 * PICKUP_MS,
        ),
        this.announce(id),
      ]),
    );

    const watch = {
      everyMs: POLL_MS,
      forMs: PICKUP_MS + question.timeoutMs,
      signal: this.shutdown.requestDeadline,
    };
    for await (const _ of this.pubSub.watch(`reply:${id}`, watch)) {
      const sealed = await reach(shared.getdelBuffer(replyKey));
      if (sealed) return (await this.keyring.open(sealed, replyKey)) as Reply;
      const waitedMs = performance.now() - askedAtMs;
      // Withdrawing the question proves that no worker has acted on it, or ever will.
      if (waitedMs >= PICKUP_MS && (await reach(shared.del(questionKey)))) {
        throw new Outage('No worker is running to answer this. Nothing was done.');
      }
      // A worker that stops may take the id with it. Only one can take the question, so twice is safe.
      if (waitedMs >= POLL_MS && (await reach(shared.exists(questionKey)))) {
        await reach(this.announce(id));
      }
    }
    throw new Outage('A worker took the request and did not answer in time. It may have acted.');
  }

  private announce(id: string): Promise<unknown> {
    const { shared } = this.redis;
    const { line } = this.keys;
    return Promise.all([shared.lpush(line, id), shared.ltrim(line, 0, MAX_WAITING)]);
  }
}

const reach = <T>(command: Promise<T>): Promise<T> =>
  command.catch((cause: unknown) => {
    throw new Outage('Redis is not answering, so no worker can be asked.', { cause });
  });
