import { setMaxListeners } from 'node:events';
import { Injectable } from '@nestjs/common';
import { SECOND_MS } from '../units/time.js';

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
  readonly requestDeadline = this.deadlineController.signal;

  /**
   * The process has been told to stop. It may keep serving for a while, until its load balancer has
   * noticed.
   */
  isStopping = false;

  constructor() {
    setMaxListeners(0, this.signal, this.requestDeadline);
  }

  begin(): void {
    this.controller.abort(new Error('This process is shutting down'));
    setTimeout(() => this.deadlineController.abort(), REQUEST_DEADLINE_SECONDS * SECOND_MS).unref();
  }
}
