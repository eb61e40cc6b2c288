import { Injectable } from '@nestjs/common';
import { RateLimiterMemory, RateLimiterRes } from 'rate-limiter-flexible';
import { ApiError, currentActor, SECOND_MS } from '#platform';
import { RpcClient } from '#reconcile';
import type { InputOf } from '#reconcile';
import { TEST_CHANNEL } from './channel.entity.js';

const TESTS_PER_MINUTE = 20;
const TIMEOUT_MS = 50 * SECOND_MS;

/** Has a worker send test messages, since only workers may make outgoing requests. */
@Injectable()
export class ChannelTests {
  private readonly limiter = new RateLimiterMemory({ points: TESTS_PER_MINUTE, duration: 60 });

  constructor(private readonly rpc: RpcClient) {}

  /** Resolves to why the message was not taken, if it was not. */
  async failureOf(input: InputOf<typeof TEST_CHANNEL>): Promise<string | undefined> {
    await this.limiter.consume(currentActor().tenantId).catch((refusal: unknown) => {
      if (!(refusal instanceof RateLimiterRes)) throw refusal;
      const seconds = Math.ceil(refusal.msBeforeNext / SECOND_MS);
      const message = `The limit of ${TESTS_PER_MINUTE} test messages a minute is reached. Try again in ${seconds} s.`;
      throw new ApiError('RATE_LIMITED', message, { retry_after_seconds: seconds });
    });
    return (await this.rpc.call(TEST_CHANNEL, input, TIMEOUT_MS)).failure;
  }
}
