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

const ARRIVAL_MS = 30 * SECOND_MS;
const LONGEST_SILENCE_MS = MINUTE_MS;
/** On average, after the first minute. A trickle would hold its tenant's lane without end. */
const LEAST_BYTES_PER_MS = 4;
/** What one address may have in the memory of an api, in bodies that are over the usual limit. */
const MAX_HELD_BYTES = 128 * BYTES_PER_MB;

const heldBytes = new UsageCounter();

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

/** Ends the connection unless all of the request has come in time. What nobody reads is dropped. */
export function limitArrival(raw: IncomingMessage): void {
  const hasBody = 'content-length' in raw.headers || 'transfer-encoding' in raw.headers;
  if (raw.complete || !hasBody) return;
  const timer = setTimeout(() => raw.complete || raw.socket.destroy(), ARRIVAL_MS).unref();
  raw.once('end', () => clearTimeout(timer));
}

/** A body is read before its key is checked, so large ones are bounded by their sender's address. */
export function limitHolding({ ip, raw, routeOptions }: FastifyRequest, reply: FastifyReply): void {
  const { takesBytes = 0 } = routeOptions.config;
  const bytes = Math.min(Number(raw.headers['content-length'] ?? Infinity), takesBytes);
  if (bytes <= MAX_BODY_BYTES) return;
  if (heldBytes.of(ip) + bytes > MAX_HELD_BYTES) {
    const message = 'Too many large requests from this address are under way. Try again shortly.';
    throw new ApiError('RATE_LIMITED', message, { retry_after_seconds: 5 });
  }
  reply.raw.once('close', heldBytes.hold(ip, bytes));
}

/** Fastify parses any body that these announce, and leaves alone one that they do not. */
export function hideBody(request: FastifyRequest): void {
  request.headers = {
    'content-type': undefined,
    'content-length': undefined,
    'transfer-encoding': undefined,
  };
}

/** The body of a route that `takesStream`. It may take any time, but not stall or trickle. */
export async function* streamOf({ raw }: FastifyRequest): AsyncGenerator<Buffer> {
  const { socket } = raw;
  const hangUp = () => socket.destroy();
  socket.setTimeout(LONGEST_SILENCE_MS, hangUp);
  let dueAtMs = performance.now() + LONGEST_SILENCE_MS;
  try {
    // Left open, so that a refusal halfway can still be told.
    for await (const chunk of raw.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      dueAtMs += chunk.length / LEAST_BYTES_PER_MS;
      if (performance.now() > dueAtMs) {
        throw new ApiError(
          'INVALID_INPUT',
          `The body came slower than ${LEAST_BYTES_PER_MS} kB/s.`,
        );
      }
      yield chunk;
    }
  } catch (error) {
    if (!/^(ECONNRESET|ERR_STREAM_PREMATURE_CLOSE)$/.test(codeOf(error) ?? '')) throw error;
    throw new ApiError('INVALID_INPUT', 'The body was cut off, and nothing was kept.');
  } finally {
    socket.setTimeout(0, hangUp);
  }
}
