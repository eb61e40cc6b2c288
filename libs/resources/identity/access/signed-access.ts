import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { anonymousRateKeyOf, ApiError, RateLimit } from '#platform';
import { authorize } from './authorize.js';
import type { Attempt } from './authorize.js';
import { Callers } from './callers.js';
import type { Caller } from './callers.js';
import { readSignature, SignatureError } from './signature-v4.js';
import type { SignatureChain } from './signature-v4.js';

export interface SignedAction extends Attempt {
  /** As in `RouteSpec`. */
  isTraffic?: boolean;
}

/** Authenticates and authorizes requests in AWS's protocols, as `AccessGuard` does for routes. */
@Injectable()
export class SignedAccess {
  constructor(
    private readonly callers: Callers,
    private readonly rateLimit: RateLimit,
  ) {}

  /** Sets the request's actor, or throws. */
  async authenticate(
    request: FastifyRequest,
    payloadHash: string,
    service: string,
    action: SignedAction,
  ): Promise<SignatureChain> {
    const { method, url, raw } = request;
    const signed = { method, url, headers: raw.headersDistinct, payloadHash };
    const verifySignature = async (
      nowMs: number,
    ): Promise<{ caller: Caller; chain: SignatureChain }> => {
      const signature = readSignature(signed, service, nowMs);
      const caller = await this.callers.identifyAccessKey(
        signature.accessKeyId,
        anonymousRateKeyOf(request),
      );
      if (!caller?.secret) {
        throw new SignatureError('unknown_key', 'The access key is wrong, expired or revoked.');
      }
      const chain = signature.verify(caller.secret);
      if (chain) return { caller, chain };
      const advice = 'Check the secret access key, and that no proxy changes the host or the path.';
      throw new SignatureError('mismatch', `The signature does not match. ${advice}`);
    };
    const actorOf = (caller: Caller) => authorize(caller, action);

    const arrivedMs = Date.now();
    const { caller, chain } = await verifySignature(arrivedMs).catch(async (error: unknown) => {
      if (error instanceof SignatureError) await this.rateLimit.count(anonymousRateKeyOf(request));
      throw error;
    });
    await this.rateLimit[action.isTraffic ? 'countTraffic' : 'count'](caller.keyId);
    request.context.actor = actorOf(caller);
    request.reauthorize = async () => actorOf((await verifySignature(arrivedMs)).caller);
    return chain;
  }

  /** Does the same for a request whose presigned URL this key has signed. */
  async authenticateAs(
    request: FastifyRequest,
    keyId: string,
    tenantId: string,
    action: SignedAction,
  ) {
    const identify = async () => {
      const caller = await this.callers.identifyById(keyId, tenantId);
      if (caller) return authorize(caller, action);
      throw new ApiError('FORBIDDEN', 'The key that signed this is expired or revoked.');
    };
    request.context.actor = await identify();
    request.reauthorize = identify;
  }
}
