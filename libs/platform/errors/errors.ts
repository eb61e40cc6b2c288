export const ERROR_STATUS = {
  INVALID_INPUT: 400,
  LB_CROSS_VPC: 400,
  UNAUTHORIZED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  LB_NOT_FOUND: 404,
  BUCKET_NOT_FOUND: 404,
  OBJECT_NOT_FOUND: 404,
  CONFLICT: 409,
  INSTANCE_NOT_RUNNING: 409,
  PORT_CONFLICT: 409,
  TOO_MANY_PORTS: 409,
  LB_TARGET_EXISTS: 409,
  VERSION_MISMATCH: 412,
  PAYLOAD_TOO_LARGE: 413,
  OBJECT_TOO_LARGE: 413,
  RANGE_NOT_SATISFIABLE: 416,
  QUOTA_EXCEEDED: 429,
  RESOURCE_LIMIT_EXCEEDED: 429,
  RATE_LIMITED: 429,
  INTERNAL: 500,
  UNAVAILABLE: 503,
} as const;

export type ErrorType = keyof typeof ERROR_STATUS;

/** An error for the API's user: what was wrong, with which value, and what to do. */
export class ApiError extends Error {
  constructor(
    readonly type: ErrorType,
    message: string,
    readonly details?: Record<string, unknown>,
  ) {
    super(message);
  }
}

/**
 * A backend is unavailable. Nobody is at fault, so the api answers 503 and a job uses up no
 * attempt.
 */
export class Outage extends Error {}

/** The job that throws this must wait for other work, which wakes the job when it ends. */
export class Pending extends Outage {}

const QUOTED_CHARACTERS = 80;

/** Escapes and shortens a user's text for use inside a message. */
export const quote = (text: string): string =>
  JSON.stringify(text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS)}…` : text);

/** @param fault is the rest of a sentence that starts with the field's name. */
export const invalidField = (field: string, fault: string): ApiError =>
  new ApiError('INVALID_INPUT', `${field} ${fault}`, { fields: { [field]: fault } });

export const notFound = (noun: string, ref: string, type: ErrorType = 'NOT_FOUND'): ApiError =>
  new ApiError(type, `There is no ${noun} ${quote(ref)}.`);

export function messageOf(error: unknown): string {
  // Node reports a name with several unreachable addresses as one error without a message.
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system or Postgres error. */
export const codeOf = (error: unknown): string | undefined =>
  error instanceof Error && 'code' in error && typeof error.code === 'string'
    ? error.code
    : undefined;

/** Whether a system or Postgres error has one of these codes. */
export const hasCode = (error: unknown, ...codes: string[]): boolean =>
  codes.some((code) => code === codeOf(error));
