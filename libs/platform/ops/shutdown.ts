import { setMaxListeners } from 'node:events';
import { Injectable } from '@nestjs/common';
import { pause, SECOND_MS } from '../units/time.js';
import { log } from './log.js';

/** Under the 30 s after which Kubernetes kills a pod. */
export const DRAIN_SECONDS = 25;
const LAST_CALL_SECONDS = 20;

/** The first step of stopping: waits and streams end, and loops stop. */
@Injectable()
export class Shutdown {
  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;
  private readonly patience = new AbortController();
  /** Aborts while there is still time to answer what could not be seen through. */
  readonly lastCall = this.patience.signal;

  /** It has been told to stop. It may serve on for a while, until its balancer has noticed. */
  isAnnounced = false;

  constructor() {
    setMaxListeners(0, this.signal, this.lastCall);
  }

  begin(): void {
    this.controller.abort(new Error('This process is shutting down'));
    setTimeout(() => this.patience.abort(), LAST_CALL_SECONDS * SECOND_MS).unref();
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
