import { log, Outage } from '#platform';
import type { Term } from './leader-task.js';

/**
 * Runs a `LeaderTask`'s polls of single resources side by side. The task awaits none of them, so a
 * resource or a host that is slow to answer makes only its own readings late.
 */
export class Polls {
  private readonly underWay = new Set<string>();

  /** @param subject names what is polled, for the log. */
  constructor(private readonly subject: string) {}

  isUnderWay(id: string): boolean {
    return this.underWay.has(id);
  }

  /** Starts one poll for these resources. None of them may have a poll under way. */
  start(ids: string[], term: Term, poll: () => Promise<void>): void {
    for (const id of ids) this.underWay.add(id);
    void poll()
      .catch((err: unknown) => {
        const isExpected = err instanceof Outage || term.signal.aborted;
        log[isExpected ? 'debug' : 'warn']({ err, ids }, `${this.subject} could not be polled`);
      })
      .finally(() => {
        for (const id of ids) this.underWay.delete(id);
      });
  }
}
