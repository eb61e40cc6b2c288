import type { LoggerService } from '@nestjs/common';
import { pino } from 'pino';
import { currentContext } from '../context.js';
import { codeOf, messageOf } from '../errors.js';

/** Drivers hang query parameters and request bodies on their errors, so only these are kept. */
const describeError = (error: unknown) => ({
  message: messageOf(error),
  code: codeOf(error),
  stack: error instanceof Error ? error.stack : undefined,
});

export const log = pino({
  timestamp: pino.stdTimeFunctions.isoTime,
  formatters: { level: (level) => ({ level }) },
  serializers: { err: describeError },
  mixin: () => ({ request_id: currentContext().requestId }),
});

export const nestLogger: LoggerService = {
  log: (message: unknown) => log.debug(messageOf(message)),
  warn: (message: unknown) => log.warn(messageOf(message)),
  error: (message: unknown) => log.error(messageOf(message)),
};
