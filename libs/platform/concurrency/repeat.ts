import { log } from '../ops/log.js';
import { pauseUntilTick } from './timers.js';

/**
 * Runs `step` until `signal` aborts, with a pause of about `everyMs` in between. A failure is logged
 * only when it differs from the previous one, so that an outage writes one line and not a flood.
 */
export async function repeat(
  name: string,
  { everyMs, signal }: { everyMs: number; signal: AbortSignal },
  step: () => Promise<void>,
): Promise<void> {
  const stopped = () => signal.aborted;
  let lastFailure: string | undefined;
  while (!stopped()) {
    try {
      await step();
      if (lastFailure) log.info({ loop: name }, 'loop recovered');
      lastFailure = undefined;
    } catch (err) {
      if (!stopped() && String(err) !== lastFailure) log.warn({ loop: name, err }, 'loop failed');
      lastFailure = String(err);
    }
    await pauseUntilTick(everyMs, signal);
  }
}
