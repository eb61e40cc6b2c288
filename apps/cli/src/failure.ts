import { CommanderError } from 'commander';
import { ApiError, printable, Unreachable } from '#client';

export const EXIT = {
  failed: 1,
  usage: 2,
  notFound: 3,
  notAllowed: 4,
  conflict: 5,
  limit: 6,
  unreachable: 7,
  timedOut: 8,
  interrupted: 130,
} as const;

/** What a user is told in plain words, without a stack trace. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly exitCode: number = EXIT.usage,
  ) {
    super(message);
  }
}

const BY_STATUS: Record<number, number> = {
  400: EXIT.usage,
  413: EXIT.usage,
  401: EXIT.notAllowed,
  403: EXIT.notAllowed,
  404: EXIT.notFound,
  409: EXIT.conflict,
  412: EXIT.conflict,
  429: EXIT.limit,
  503: EXIT.unreachable,
};

/** Undefined for what is a fault of this program. */
export function asFailure(error: unknown): Failure | undefined {
  if (error instanceof Failure) return error;
  if (error instanceof Unreachable) {
    const advice = 'start it with "cloudyard up", or name another with --server';
    return new Failure(`${error.message.replace(/\.$/, '')}: ${advice}.`, EXIT.unreachable);
  }
  if (error instanceof ApiError) {
    const { status, message, requestId = '' } = error;
    const more = { 401: ' Run "cloudyard login".', 500: ` Its log has request ${requestId}.` }[
      status
    ];
    return new Failure(message + (more ?? ''), BY_STATUS[status] ?? EXIT.failed);
  }
  // By name, since the libraries that declare these are loaded only when they are needed.
  const { message = '', name = '' } = error instanceof Error ? error : {};
  if (name === 'ExitPromptError') return new Failure('Nothing was done.', EXIT.interrupted);
  return name === 'BootError' ? new Failure(message, EXIT.failed) : undefined;
}

/** Resolves to the exit code. */
export function reportFailure(error: unknown): number {
  // Commander has had its say.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.usage;
  const failure = asFailure(error);
  console.error(failure ? printable(failure.message) : error);
  return failure?.exitCode ?? EXIT.failed;
}
