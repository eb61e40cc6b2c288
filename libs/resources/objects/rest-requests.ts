// How the API's own routes name an object, and send its bytes.
import { createParamDecorator } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { headerOf, requestOf, streamOf } from '#platform';
import type { IncomingBody } from './body-receiver.js';
import type { Bucket } from './buckets/bucket.entity.js';
import { checkedKey, pathAfter } from './object-keys.js';
import type { ObjectTarget } from './objects.service.js';

/** The object key that stands for `*key` in the route. */
export const ObjectKey = createParamDecorator((_: unknown, execution): string => {
  const { url, routeOptions } = requestOf(execution);
  if (!routeOptions.url) throw new Error('A request that reaches a controller has a route');
  return checkedKey(pathAfter(url, routeOptions.url.split('/').length - 2));
});

export const targetOf = (request: FastifyRequest, bucket: Bucket, key: string): ObjectTarget => ({
  bucket,
  key,
  protocol: 'api',
  headers: request.raw.headers,
});

export function incomingOf(request: FastifyRequest): IncomingBody {
  const sha256 = headerOf(request, 'x-content-sha256')?.toLowerCase().slice(0, 128);
  const length = request.raw.headers['content-length'];
  return { bytes: streamOf(request), sha256, sizeBytes: length ? Number(length) : undefined };
}
