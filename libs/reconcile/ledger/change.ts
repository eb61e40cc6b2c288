import { Deferred, isDatabaseOutage, log, pause } from '#platform';
import type { WaitLimits } from '#platform';

const POLL_MS = 200;

/** A change that has been accepted, and that its route can wait for. */
export class Change<Row> {
  /**
   * @param row the row as the request left it.
   * @param waitAndRead waits for the work, then reads the row again. Null means that the row is
   * gone.
   */
  constructor(
    readonly row: Row,
    private readonly waitAndRead: (limits: WaitLimits) => Promise<Row | null>,
  ) {}

  /** The same change, whose wait goes on for as long as `isPending` says so, within the same limits. */
  alsoWaitingWhile(isPending: (row: Row) => Promise<boolean>): Change<Row> {
    return new Change(this.row, async (limits) => {
      const endsAtMs = performance.now() + limits.waitMs;
      const mayWait = () => performance.now() < endsAtMs && !limits.signal.aborted;
      let row = await this.waitAndRead(limits);
      while (row && mayWait() && (await isPending(row))) {
        await pause(POLL_MS, limits.signal);
        row = await this.waitAndRead({ ...limits, waitMs: POLL_MS });
      }
      return row;
    });
  }

  /** Answers with the resource as it stands once the work has settled, or the wait is over. */
  answer<Data>(present: (row: Row) => Data, presentGone = () => present(this.row)): Deferred<Data> {
    const accepted = present(this.row);
    return new Deferred(async (limits) => {
      if (limits.waitMs === 0) return accepted;
      try {
        const row = await this.waitAndRead(limits);
        return row ? present(row) : presentGone();
      } catch (err) {
        // The change has committed and will happen. An error response would suggest otherwise.
        if (!isDatabaseOutage(err)) throw err;
        log.warn({ err }, 'answering with the state at acceptance');
        return accepted;
      }
    }, accepted);
  }

  answerDeletion(noun: string): Deferred<{ message: string }> {
    return this.answer(
      () => ({ message: `The ${noun} is being deleted.` }),
      () => ({ message: `The ${noun} is deleted.` }),
    );
  }
}
