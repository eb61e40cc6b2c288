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
import type { RpcMethod, RpcRequest, RpcReply } from './rpc-method.js';

const PICKUP_MS = 3 * SECOND_MS;
const POLL_MS = 0.5 * SECOND_MS;
const MAX_WAITING = 10_000;

/** Calls a worker for a live answer. A request is served at most once, and never retried. */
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

  async call<Input, Output>(method: RpcMethod<Input, Output>, input: Input, timeoutMs: number) {
    const { actor, requestId } = currentContext();
    const usageKey = `${method.name}:${actor?.tenantId ?? 'no tenant'}`;
    const count = this.underWay.of(usageKey);
    if (count >= method.perTenant) {
      const message = `This tenant has ${count} such requests under way. Wait for one to end.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: method.perTenant });
    }
    const release = this.underWay.hold(usageKey);
    try {
      const { output, error } = await this.exchange({
        name: method.name,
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

  private async exchange(request: RpcRequest): Promise<RpcReply> {
    const id = randomUUID();
    const { shared } = this.redis;
    const requestKey = this.keys.request(id);
    const replyKey = this.keys.reply(id);
    const askedAtMs = performance.now();
    await orOutage(
      Promise.all([
        shared.set(requestKey, this.keyring.sealMessage(request, requestKey), 'PX', 2 * PICKUP_MS),
        this.enqueue(id),
      ]),
    );

    const watch = {
      everyMs: POLL_MS,
      forMs: PICKUP_MS + request.timeoutMs,
      signal: this.shutdown.requestDeadline,
    };
    for await (const _ of this.pubSub.watch(`reply:${id}`, watch)) {
      const sealed = await orOutage(shared.getdelBuffer(replyKey));
      if (sealed) return (await this.keyring.open(sealed, replyKey)) as RpcReply;
      const waitedMs = performance.now() - askedAtMs;
      // Withdrawing the request proves that no worker has acted on it, or ever will.
      if (waitedMs >= PICKUP_MS && (await orOutage(shared.del(requestKey)))) {
        throw new Outage('No worker is running to answer this. Nothing was done.');
      }
      // A worker that stops may have popped the id. Only one worker can take the request, so
      // enqueuing the id twice is safe.
      if (waitedMs >= POLL_MS && (await orOutage(shared.exists(requestKey)))) {
        await orOutage(this.enqueue(id));
      }
    }
    throw new Outage('A worker took the request and did not answer in time. It may have acted.');
  }

  private enqueue(id: string): Promise<unknown> {
    const { shared } = this.redis;
    const { queue } = this.keys;
    return Promise.all([shared.lpush(queue, id), shared.ltrim(queue, 0, MAX_WAITING)]);
  }
}

const orOutage = <T>(command: Promise<T>): Promise<T> =>
  command.catch((cause: unknown) => {
    throw new Outage('Redis is not answering, so no worker can be asked.', { cause });
  });
