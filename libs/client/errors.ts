import type { Schemas } from './routes.js';

type Failure = Schemas['ErrorDto'];

/** The server has refused. */
export class ApiError extends Error {
  readonly type: Failure['type'];
  readonly details: Record<string, unknown>;

  constructor(
    readonly status: number,
    { type, message, details = {} }: Omit<Failure, 'code'>,
    readonly requestId?: string,
  ) {
    super(message);
    this.type = type;
    this.details = details;
  }

  /** Each wrong field's fault, by its path. */
  get fields(): Record<string, string> {
    return (this.details.fields ?? {}) as Record<string, string>;
  }
}

/** No answer of Cloudyard's has come. A change may have been made all the same. */
export class Unreachable extends Error {}

export const isMissing = (error: unknown): boolean =>
  error instanceof ApiError && error.status === 404;

/** For `catch`, where something's absence is no error. */
export function unlessMissing(error: unknown): undefined {
  if (isMissing(error)) return undefined;
  throw error;
}
