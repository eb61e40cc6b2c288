import { applyDecorators, createParamDecorator } from '@nestjs/common';
import { ApiHeader, ApiResponse } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { ApiError, invalidField, quote } from '../errors/errors.js';
import { SECOND_MS } from '../units/time.js';
import { FailureDto } from './output.js';

const DEFAULT_WAIT_SECONDS = 8;
const MAX_WAIT_SECONDS = 120;

export const headerOf = (request: FastifyRequest, name: string): string | undefined =>
  request.headers[name]?.toString().trim() || undefined;

/** RFC 7240. Preferences other than `wait` are ignored, as the RFC asks. */
export function preferredWaitMs(request: FastifyRequest, status?: number): number {
  const wait = headerOf(request, 'prefer')?.match(/(?:^|,)\s*wait\s*=\s*"?([^,;"]*)/i)?.[1];
  if (wait === undefined) return status === 202 ? 0 : DEFAULT_WAIT_SECONDS * SECOND_MS;
  if (!/^\d+\s*$/.test(wait) || Number(wait) > MAX_WAIT_SECONDS) {
    throw invalidField('Prefer', `must be wait=0 to wait=${MAX_WAIT_SECONDS}, not ${quote(wait)}`);
  }
  return Number(wait) * SECOND_MS;
}

/** The `version` that the caller last saw, if they sent `If-Match`. */
export type ExpectedVersion = number | undefined;

const expectedVersion = createParamDecorator((_: unknown, execution): ExpectedVersion => {
  const given = headerOf(execution.switchToHttp().getRequest<FastifyRequest>(), 'if-match');
  if (given === undefined || given === '*') return undefined;
  const version = /^(?:W\/)?"?(\d{1,9})"?$/.exec(given)?.[1];
  if (!version) throw invalidField('If-Match', `must be a version number, not ${quote(given)}`);
  return Number(version);
});

const documentIfMatch = applyDecorators(
  ApiHeader({ name: 'If-Match', required: false, description: 'Act only on this `version`.' }),
  ApiResponse({ status: 412, description: 'It has changed since that version.', type: FailureDto }),
);

/** Gives a handler the `ExpectedVersion`, and documents the header. */
export const IfMatch = (): ParameterDecorator => (controller, handler, index) => {
  if (!handler) throw new Error('@IfMatch belongs on a parameter of a handler');
  expectedVersion()(controller, handler, index);
  documentIfMatch(controller, handler, { value: Reflect.get(controller, handler) as unknown });
};

export function assertVersion(row: { version: number }, expected: ExpectedVersion): void {
  if (expected === undefined || expected === row.version) return;
  const message = `It is at version ${row.version}, not ${expected}. Read it again, then retry.`;
  throw new ApiError('VERSION_MISMATCH', message, { version: row.version });
}
