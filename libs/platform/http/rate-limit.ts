import { Inject, Injectable } from '@nestjs/common';
import { RateLimiterMemory, RateLimiterRedis, RateLimiterRes } from 'rate-limiter-flexible';
import { SETTINGS } from '../config/settings.js';
import type { Settings } from '../config/settings.js';
import { ApiError } from '../errors.js';
import { RedisConnections } from '../redis/redis.js';
import { SECOND_MS } from '../time.js';

const WINDOW_SECONDS = 60;

/** Counts in Redis, so that all api processes share one limit. Without Redis, each counts alone. */
@Injectable()
export class RateLimit {
  private readonly perMinute: number;
  private readonly limiter: RateLimiterRedis;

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
  }

  /** @param caller a key's id or a client's address. */
  async count(caller: string): Promise<void> {
    if (this.perMinute === 0) return;
    try {
      await this.limiter.consume(caller);
    } catch (refusal) {
      if (!(refusal instanceof RateLimiterRes)) throw refusal;
      const seconds = Math.max(1, Math.ceil(refusal.msBeforeNext / SECOND_MS));
      throw new ApiError(
        'RATE_LIMITED',
        `The limit of ${this.perMinute} requests a minute is reached. Try again in ${seconds} s.`,
        { retry_after_seconds: seconds },
      );
    }
  }
}
