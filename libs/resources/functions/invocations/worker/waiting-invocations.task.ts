import { Injectable } from '@nestjs/common';
import { Database, SECOND_MS } from '#platform';
import { LeaderTask, Ledger } from '#reconcile';
import { Endings } from '../invocation-finisher.js';
import { FUNCTION } from '../../function.entity.js';

/** Finds invocations that still wait: their api may have died before it could remind a worker. */
@Injectable()
export class WaitingTask extends LeaderTask {
  readonly everyMs = SECOND_MS;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly endings: Endings,
  ) {
    super();
  }

  /** It needs no fence: what is overdue stays so, whoever says it. */
  async perform(): Promise<void> {
    const waiting = await this.db.query<{ id: string }>(
      `SELECT DISTINCT function_id AS id FROM function_invocations
       WHERE ended_at IS NULL AND status = 'PENDING'`,
    );
    if (waiting.length === 0) return;
    await this.endings.rejectOverdue();
    await this.ledger.remind(
      FUNCTION,
      waiting.map(({ id }) => id),
    );
  }
}
