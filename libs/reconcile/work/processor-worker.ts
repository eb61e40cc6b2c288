import { Worker } from 'bullmq';
import { log } from '#platform';

/**
 * The BullMQ worker of every `@Processor`. Nest awaits `close` at shutdown, and BullMQ's `close`
 * waits for Redis, which may be down. This `close` only begins to close, and the processor awaits
 * its jobs.
 */
export class ProcessorWorker extends Worker {
  override close(force?: boolean): Promise<void> {
    super.close(force).catch((err: unknown) => log.warn({ err }, 'BullMQ did not close cleanly'));
    return Promise.resolve();
  }
}
