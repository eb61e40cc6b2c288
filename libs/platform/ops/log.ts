import type { LoggerService } from '@nestjs/common';
import { destination, pino } from 'pino';
import { currentContext } from '../context/context.js';
import { codeOf, messageOf } from '../errors/errors.js';

/**
 * Libraries attach query parameters and request bodies to their errors, so only these fields are
 * logged.
 */
const describeError = (error: unknown) => ({
  message: messageOf(error),
  code: codeOf(error),
  stack: error instanceof Error ? error.stack : undefined,
});

const stdout = destination({ sync: true });
let unwritten = '';

function flush(): void {
  if (unwritten) stdout.write(unwritten);
  unwritten = '';
}
process.on('exit', flush);

/**
 * The lines from one turn of the event loop share one write, because a write costs more than
 * formatting them.
 */
function write(line: string): void {
  if (!unwritten) setImmediate(flush);
  unwritten += line;
}

export const log = pino(
  {
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
    serializers: { err: describeError },
    mixin: () => ({ request_id: currentContext().requestId }),
  },
  { write },
);

export const nestLogger: LoggerService = {
  log: (message: unknown) => log.debug(messageOf(message)),
  warn: (message: unknown) => log.warn(messageOf(message)),
  error: (message: unknown) => log.error(messageOf(message)),
};
