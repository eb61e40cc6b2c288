import { Deferred, isDatabaseOutage, log } from '#platform';
import type { WaitLimits } from '#platform';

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
