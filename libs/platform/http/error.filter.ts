import { Catch, HttpException } from '@nestjs/common';
import type { ArgumentsHost, ExceptionFilter } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { brokenConstraint, isDatabaseOutage } from '../database/failures.js';
import { ApiError, codeOf, ERROR_STATUS, messageOf, Outage } from '../errors/errors.js';
import { log } from '../ops/log.js';
import { responseMeta } from './responses.js';
import { MAX_BODY_BYTES, MAX_TRAFFIC_BODY_BYTES } from './json-body.js';

export function toApiError(error: unknown): ApiError {
  if (error instanceof ApiError) return error;
  if (error instanceof Outage) return new ApiError('UNAVAILABLE', error.message);

  const status = frameworkStatus(error);
  if (status === 404) {
    return new ApiError(
      'NOT_FOUND',
      'There is no such route. An api server lists them at /swagger.',
    );
  }
  if (status === 413) {
    return new ApiError(
      'PAYLOAD_TOO_LARGE',
      `The body is over the limit of ${MAX_BODY_BYTES} bytes, or ${MAX_TRAFFIC_BODY_BYTES} for messages.`,
    );
  }
  if (status < 500) return new ApiError('INVALID_INPUT', messageOf(error).slice(0, 200));

  if (isDatabaseOutage(error)) {
    return new ApiError('UNAVAILABLE', 'The database is not answering. Try again shortly.');
  }
  if (brokenConstraint(error)) {
    return new ApiError(
      'CONFLICT',
      'This clashed with a change made at the same moment. Try again.',
    );
  }
  return new ApiError(
    'INTERNAL',
    'Cloudyard failed. Its log has the cause, under this request id.',
  );
}

/** The status that Nest or Fastify chose for a request that they refused themselves. */
function frameworkStatus(error: unknown): number {
  if (error instanceof HttpException) return error.getStatus();
  return codeOf(error)?.startsWith('FST_') ? (error as { statusCode: number }).statusCode : 500;
}

/** Logs an error that is not the caller's fault, and returns what the caller may be told. */
export function noteFailure(error: unknown, requestId: string): ApiError {
  const refusal = toApiError(error);
  const { type } = refusal;
  if (type === 'INTERNAL') log.error({ request_id: requestId, err: error }, 'request failed');
  if (type === 'UNAVAILABLE')
    log.warn({ request_id: requestId, err: error }, 'backend unavailable');
  return refusal;
}

export function sendError(error: unknown, reply: FastifyReply): void {
  const { id: requestId } = reply.request;
  const limit = frameworkStatus(error) === 413 && reply.request.routeOptions.config.takesBytes;
  const { type, message, details } = limit
    ? new ApiError('PAYLOAD_TOO_LARGE', `The body is over the limit of ${limit} bytes.`)
    : noteFailure(error, requestId);
  // Fastify would close the connection, and a client that is still sending would miss the error.
  if (type === 'PAYLOAD_TOO_LARGE') reply.removeHeader('connection');
  if (type === 'UNAUTHORIZED') reply.header('WWW-Authenticate', 'Bearer');
  if (typeof details?.retry_after_seconds === 'number') {
    reply.header('Retry-After', details.retry_after_seconds);
  }
  void reply.status(ERROR_STATUS[type]).send({
    error: { type, code: type, message, details },
    meta: responseMeta(reply.request),
  });
}

@Catch()
export class ErrorFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    sendError(error, host.switchToHttp().getResponse());
  }
}
