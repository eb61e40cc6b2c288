// How the API's own routes name an object, and send its bytes.
import { createParamDecorator } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { headerOf, requestOf, streamOf } from '#platform';
import type { Bucket } from './bucket.entity.js';
import type { Incoming } from './intake.js';
import { checkedKey, restOf } from './names.js';
import type { Address } from './objects.service.js';

/** What stands for `*key` in the route. */
export const Key = createParamDecorator((_: unknown, execution): string => {
  const { url, routeOptions } = requestOf(execution);
  return checkedKey(restOf(url, (routeOptions.url ?? '').split('/').length - 2));
});

export const addressOf = (request: FastifyRequest, bucket: Bucket, key: string): Address => ({
  bucket,
  key,
  protocol: 'api',
  headers: request.raw.headers,
});

export function incomingOf(request: FastifyRequest): Incoming {
  const sha256 = headerOf(request, 'x-content-sha256')?.toLowerCase().slice(0, 128);
  const length = request.raw.headers['content-length'];
  return { bytes: streamOf(request), sha256, sizeBytes: length ? Number(length) : undefined };
}
