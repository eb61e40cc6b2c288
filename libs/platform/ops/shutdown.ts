import { setMaxListeners } from 'node:events';
import { Injectable } from '@nestjs/common';
import { pause, SECOND_MS } from '../units/time.js';
import { log } from './log.js';

/** This is under the 30 s after which Kubernetes kills a pod. */
export const DRAIN_SECONDS = 25;
const REQUEST_DEADLINE_SECONDS = 20;

/** The first step of stopping: waits and streams end, and loops stop. */
@Injectable()
export class Shutdown {
  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;
  private readonly deadlineController = new AbortController();
  /**
   * Aborts shortly before the drain ends, while there is still time to answer the requests that
   * could not finish.
   */
  readonly lastCall = this.deadlineController.signal;

  /**
   * The process has been told to stop. It may keep serving for a while, until its load balancer has
   * noticed.
   */
  isAnnounced = false;

  constructor() {
    setMaxListeners(0, this.signal, this.lastCall);
  }

  begin(): void {
    this.controller.abort(new Error('This process is shutting down'));
    setTimeout(() => this.deadlineController.abort(), REQUEST_DEADLINE_SECONDS * SECOND_MS).unref();
  }
}

/**
 * Runs `step` until `signal` aborts, with a pause of `everyMs` in between. A failure is logged only
 * when it differs from the previous one, so that an outage writes one line and not a flood.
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
