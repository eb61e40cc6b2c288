import { once } from 'node:events';
import { logProgress } from './progress-log.js';

interface Started {
  stopMessage?: string;
  stop(): Promise<void>;
}

/** Records a service that has started. Throws if a signal has come meanwhile. */
export type Track = (service: Started) => void;

/** Runs `start`, waits for a signal to stop, and stops what was started in the reverse order. */
export async function supervise(
  start: (track: Track, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const interruption = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => interruption.abort());
  }
  const { signal } = interruption;
  const started: Started[] = [];
  const track = (service: Started) => {
    started.push(service);
    signal.throwIfAborted();
  };
  try {
    await start(track, signal);
    if (!signal.aborted) await once(signal, 'abort');
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    for (const service of started.reverse()) {
      if (service.stopMessage) logProgress(service.stopMessage);
      await service.stop();
    }
  }
  logProgress('Stopped.');
  // An image may still be building.
  process.exit(0);
}
