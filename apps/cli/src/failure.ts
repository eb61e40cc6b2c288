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

/** An error that is shown to the user as a message, without a stack trace. */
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

export const exitCodeOf = (status: number): number => BY_STATUS[status] ?? EXIT.failed;

function adviceFor({ status, details, requestId }: ApiError): string {
  if (details.is_member === false)
    return ' See "cloudyard tenant list", and then run "cloudyard tenant use".';
  if (status === 401) return ' Run "cloudyard login".';
  return status === 500 && requestId ? ` The server's log has request ${requestId}.` : '';
}

/** Returns undefined for an error that is a bug in this program. */
export function asFailure(error: unknown): Failure | undefined {
  if (error instanceof Failure) return error;
  if (error instanceof Unreachable) {
    const advice = 'start it with "cloudyard up", or name another with --server';
    return new Failure(`${error.message.replace(/\.$/, '')}: ${advice}.`, EXIT.unreachable);
  }
  if (error instanceof ApiError) {
    const { status, message } = error;
    return new Failure(message + adviceFor(error), exitCodeOf(status));
  }
  // These are matched by name, because the libraries that declare them are loaded only when needed.
  const { message = '', name = '' } = error instanceof Error ? error : {};
  if (name === 'ExitPromptError') return new Failure('Nothing was done.', EXIT.interrupted);
  if (name === 'InvalidFile') return new Failure(message);
  return name === 'BootError' ? new Failure(message, EXIT.failed) : undefined;
}

/** Prints the error, and returns the exit code. */
export function reportFailure(error: unknown): number {
  // Commander has already printed its message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.usage;
  const failure = asFailure(error);
  console.error(failure ? printable(failure.message) : error);
  return failure?.exitCode ?? EXIT.failed;
}
