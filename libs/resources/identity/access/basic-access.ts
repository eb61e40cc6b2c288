import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { anonymousRateKeyOf, ApiError, headerOf, RateLimit } from '#platform';
import { authorize } from './authorize.js';
import type { Attempt } from './authorize.js';
import { Callers } from './callers.js';

function passwordOf(request: FastifyRequest): string | undefined {
  const encoded = /^basic\s+(\S+)$/i.exec(headerOf(request, 'authorization') ?? '')?.[1];
  return encoded && /:(.+)/s.exec(Buffer.from(encoded, 'base64').toString())?.[1]?.trim();
}

/** For clients that know only HTTP's Basic scheme. The password is an API key, and any name will do. */
@Injectable()
export class BasicAccess {
  constructor(
    private readonly callers: Callers,
    private readonly rateLimit: RateLimit,
  ) {}

  /** Sets the request's actor, in the tenant that the key was made in. */
  async authenticate(request: FastifyRequest, attempt: Attempt): Promise<void> {
    const key = passwordOf(request);
    const rateKey = anonymousRateKeyOf(request);
    const caller = key ? await this.callers.identify(key, rateKey) : undefined;
    if (!caller) {
      await this.rateLimit.count(rateKey);
      const fault = key ? 'The API key is wrong, expired or revoked.' : 'No API key came.';
      throw new ApiError('UNAUTHORIZED', `${fault} Log in with one as the password.`);
    }
    await this.rateLimit.countTraffic(caller.keyId);
    request.context.actor = authorize(caller, attempt);
    request.reauthorize = async () => {
      const current = key && (await this.callers.identify(key, rateKey));
      if (current) return authorize(current, attempt);
      throw new ApiError('UNAUTHORIZED', 'The API key has expired or been revoked.');
    };
  }
}
