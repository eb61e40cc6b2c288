import { timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { ApiError, assertPermittedOn, currentActor, Keyring, SECOND_MS } from '#platform';
import { SignedAccess } from '#resources/identity';
import type { Bucket } from './buckets/bucket.entity.js';
import { BucketsStore } from './buckets/buckets.store.js';
import { encodeKey } from './object-keys.js';
import type { PresignDto, PresignedDto, PresignedQuery } from './object.dto.js';

const ACCESS = { GET: 'storage:read', PUT: 'storage:write' } as const;
type Method = keyof typeof ACCESS;

/** A presigned URL acts as the API key that made it, so it ends with that key or its permission. */
@Injectable()
export class PresignedUrls {
  constructor(
    private readonly keyring: Keyring,
    private readonly access: SignedAccess,
    private readonly buckets: BucketsStore,
  ) {}

  sign(origin: string, bucket: Bucket, key: string, request: PresignDto): PresignedDto {
    const { method, expiry_seconds: seconds } = request;
    assertPermittedOn(ACCESS[method], bucket.name);
    const expires = Math.ceil(Date.now() / SECOND_MS) + seconds;
    const { keyId } = currentActor();
    if (!keyId) throw new Error('Only a caller with an API key can presign a URL');
    const signature = this.signatureOf(keyId, method, bucket, key, expires);
    const query = new URLSearchParams({ method, expires: `${expires}`, signature });
    const url = `${origin}/storage/presigned/${bucket.name}/${encodeKey(key)}?${query.toString()}`;
    return { url, method, expires_at: new Date(expires * SECOND_MS) };
  }

  /** Sets the request's actor, or throws. */
  async authenticate(request: FastifyRequest, name: string, key: string, query: PresignedQuery) {
    const { expires, signature } = query;
    const method = request.method === 'PUT' ? 'PUT' : 'GET';
    const bucket = await this.buckets.findInAnyTenant(name);
    const keyId = signature.replace(/\..*/s, '');
    const expected = Buffer.from(
      bucket ? this.signatureOf(keyId, method, bucket, key, expires) : '',
    );
    const given = Buffer.from(signature);
    if (!bucket || given.length !== expected.length || !timingSafeEqual(given, expected)) {
      throw new ApiError('FORBIDDEN', `The signature is not one for a ${method} of this URL.`);
    }
    if (expires * SECOND_MS <= Date.now()) {
      const when = new Date(expires * SECOND_MS).toISOString();
      throw new ApiError('FORBIDDEN', `The URL expired at ${when}.`);
    }
    const action = {
      access: ACCESS[method],
      isChange: method === 'PUT',
      targetOf: () => bucket.name,
    };
    await this.access.authenticateAs(request, keyId, bucket.tenantId, action);
    return bucket;
  }

  private signatureOf(keyId: string, method: Method, { id }: Bucket, key: string, expires: number) {
    const text = JSON.stringify(['presigned', keyId, method, id, key, expires]);
    return `${keyId}.${this.keyring.stableDigest(text)}`;
  }
}
