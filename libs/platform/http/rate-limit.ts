import { Inject, Injectable } from '@nestjs/common';
import { RateLimiterMemory, RateLimiterRedis, RateLimiterRes } from 'rate-limiter-flexible';
import { Batchers } from '../concurrency/batcher.js';
import { SETTINGS } from '../config/settings.js';
import type { Settings } from '../config/settings.js';
import { ApiError } from '../errors/errors.js';
import { RedisConnections } from '../redis/redis.js';
import { SECOND_MS } from '../units/time.js';

const WINDOW_SECONDS = 60;
const COUNTED_AT_ONCE = 1000;

/** Counts in Redis, so that all api processes share one limit. Without Redis, each counts alone. */
@Injectable()
export class RateLimit {
  private readonly perMinute: number;
  private readonly limiter: RateLimiterRedis;
  /** A caller's concurrent requests share a round trip. */
  private readonly counts = new Batchers(
    { maxWeight: COUNTED_AT_ONCE },
    (requests: null[], caller) => this.countAll(caller, requests.length),
  );
  /** The callers that this process has refused, until their window ends. */
  private readonly refused = new RateLimiterMemory({ points: 0, duration: WINDOW_SECONDS });
  private readonly trafficPerSecond: number;
  private readonly trafficLimiter: RateLimiterMemory;

  constructor(@Inject(SETTINGS) settings: Settings, redis: RedisConnections) {
    this.perMinute = settings.CLOUDYARD_RATE_LIMIT;
    const window = { points: this.perMinute, duration: WINDOW_SECONDS };
    this.limiter = new RateLimiterRedis({
      ...window,
      storeClient: redis.shared,
      keyPrefix: `${redis.prefix}:rate`,
      rejectIfRedisNotReady: true,
      insuranceLimiter: new RateLimiterMemory(window),
    });
    this.trafficPerSecond = settings.CLOUDYARD_MESSAGE_RATE_LIMIT;
    this.trafficLimiter = new RateLimiterMemory({ points: this.trafficPerSecond, duration: 1 });
  }

  /** @param caller a key's id or a client's address. */
  async count(caller: string): Promise<void> {
    if (this.perMinute === 0) return;
    const waitMs = await this.counts.add(caller, null);
    if (waitMs === undefined) return;
    await this.refused.block(caller, Math.max(1, waitMs / SECOND_MS));
    throw overLimit(`${this.perMinute} requests a minute`, waitMs);
  }

  /** Whether this process has refused the caller lately. It counts nothing, and does not ask Redis. */
  async isOver(caller: string): Promise<boolean> {
    return (await this.refused.get(caller)) !== null;
  }

  /** Each process counts traffic alone: a round trip to Redis would cost as much as a message. */
  async countTraffic(keyId: string): Promise<void> {
    if (this.trafficPerSecond === 0) return;
    const count = await this.trafficLimiter.consume(keyId).catch(asCount);
    if (count.consumedPoints <= this.trafficPerSecond) return;
    throw overLimit(`${this.trafficPerSecond} message requests a second`, count.msBeforeNext);
  }

  /** For each of one caller's requests, how long it must wait if it is over the limit. */
  private async countAll(caller: string, requests: number): Promise<(number | undefined)[]> {
    const count = await this.limiter.consume(caller, requests).catch(asCount);
    const remaining = this.perMinute - (count.consumedPoints - requests);
    return Array.from({ length: requests }, (_, at) =>
      at < remaining ? undefined : count.msBeforeNext,
    );
  }
}

/** The limiter rejects with its count when that is over the limit. */
function asCount(refusal: unknown): RateLimiterRes {
  if (refusal instanceof RateLimiterRes) return refusal;
  throw refusal;
}

function overLimit(limit: string, waitMs: number): ApiError {
  const seconds = Math.max(1, Math.ceil(waitMs / SECOND_MS));
  const message = `The limit of ${limit} is reached. Try again in ${seconds} s.`;
  return new ApiError('RATE_LIMITED', message, { retry_after_seconds: seconds });
}
