import { setMaxListeners } from 'node:events';
import { Injectable } from '@nestjs/common';
import { pause } from '../time.js';
import { log } from './log.js';

/** The first step of stopping: waits and streams end, loops stop, readiness turns false. */
@Injectable()
export class Shutdown {
  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;

  constructor() {
    setMaxListeners(0, this.signal);
  }

  begin(): void {
    this.controller.abort(new Error('This process is shutting down'));
  }
}

/**
 * Runs `step` until `signal` aborts, resting `everyMs` in between. A failure is logged when it
 * differs from the one before, so that an outage writes a line and not a flood.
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
    await pause(everyMs, signal);
  }
}
