// Bodies that are not parsed as JSON, and the time that any body has to arrive.
import type { IncomingMessage } from 'node:http';
import { createParamDecorator } from '@nestjs/common';
import type { ExecutionContext } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { BYTES_PER_MB } from '../units/bytes.js';
import { ApiError, codeOf } from '../errors/errors.js';
import { UsageCounter } from '../concurrency/usage-counter.js';
import { MINUTE_MS, SECOND_MS } from '../units/time.js';
import { MAX_BODY_BYTES } from './json-body.js';
import { watchForRevocation } from './revocation.js';

const ARRIVAL_MS = 30 * SECOND_MS;
const MAX_SILENCE_MS = MINUTE_MS;
/** The average after the first minute. A slower upload could hold its tenant's slot for ever. */
const MIN_BYTES_PER_MS = 4;
/** How much of an api's memory one address may fill with bodies that are over the usual limit. */
const MAX_BUFFERED_BYTES = 128 * BYTES_PER_MB;

const bufferedBytes = new UsageCounter();

export const requestOf = (execution: ExecutionContext): FastifyRequest =>
  execution.switchToHttp().getRequest<FastifyRequest>();

/** The body of a route that `takesFile`. */
export const TextBody = createParamDecorator((_: unknown, execution): string => {
  const { body } = requestOf(execution);
  return typeof body === 'string' ? body : '';
});

/** The body of a route that `takesBytes`. */
export const BytesBody = createParamDecorator((_: unknown, execution): Buffer => {
  const { body } = requestOf(execution);
  return Buffer.isBuffer(body) ? body : Buffer.alloc(0);
});

/** Closes the connection unless the whole request arrives in time. */
export function limitArrivalTime(raw: IncomingMessage): void {
  const hasBody = 'content-length' in raw.headers || 'transfer-encoding' in raw.headers;
  if (raw.complete || !hasBody) return;
  const timer = setTimeout(() => raw.complete || raw.socket.destroy(), ARRIVAL_MS).unref();
  raw.once('end', () => clearTimeout(timer));
}

/** A body is read before its key is checked, so large ones are bounded by their sender's address. */
export function limitBufferedBytes(
  { ip, raw, routeOptions }: FastifyRequest,
  reply: FastifyReply,
): void {
  const { maxBodyBytes = 0, takesBytes = maxBodyBytes } = routeOptions.config;
  const bytes = Math.min(Number(raw.headers['content-length'] ?? Infinity), takesBytes);
  if (bytes <= MAX_BODY_BYTES) return;
  if (bufferedBytes.of(ip) + bytes > MAX_BUFFERED_BYTES) {
    const message = 'Too many large requests from this address are under way. Try again shortly.';
    throw new ApiError('RATE_LIMITED', message, { retry_after_seconds: 5 });
  }
  reply.raw.once('close', bufferedBytes.hold(ip, bytes));
}

/** Fastify parses a body only if these headers announce one. */
export function hideBody(request: FastifyRequest): void {
  request.headers = {
    'content-type': undefined,
    'content-length': undefined,
    'transfer-encoding': undefined,
  };
}

/** The body of a route that `takesStream`. The upload may take any time, but must keep moving. */
export async function* streamOf(request: FastifyRequest): AsyncGenerator<Buffer> {
  const { raw } = request;
  const revoked = new AbortController();
  const stopWatching = watchForRevocation(request, (refusal) => revoked.abort(refusal));
  const { socket } = raw;
  const close = () => socket.destroy();
  socket.setTimeout(MAX_SILENCE_MS, close);
  let dueAtMs = performance.now() + MAX_SILENCE_MS;
  try {
    // The socket is left open, so that an error response can still be sent halfway.
    for await (const chunk of raw.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      revoked.signal.throwIfAborted();
      dueAtMs += chunk.length / MIN_BYTES_PER_MS;
      if (performance.now() > dueAtMs) {
        throw new ApiError('INVALID_INPUT', `The body came slower than ${MIN_BYTES_PER_MS} kB/s.`);
      }
      yield chunk;
    }
    revoked.signal.throwIfAborted();
  } catch (error) {
    const code = codeOf(error);
    if (code !== 'ECONNRESET' && code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
    throw new ApiError('INVALID_INPUT', 'The body was cut off, and nothing was kept.');
  } finally {
    stopWatching();
    socket.setTimeout(0, close);
  }
}
