import { Injectable } from '@nestjs/common';
import { SECOND_MS } from '#platform';
import { LeaderTask, Ledger } from '#reconcile';
import { FUNCTION } from '../../function.entity.js';
import { InvocationFinisher } from '../invocation-finisher.js';
import { InvocationsStore } from '../invocations.store.js';

/**
 * Wakes the functions that have waiting invocations. An api may have died before it could do so.
 */
@Injectable()
export class WaitingInvocationsTask extends LeaderTask {
  readonly everyMs = SECOND_MS;

  constructor(
    private readonly ledger: Ledger,
    private readonly invocations: InvocationsStore,
    private readonly finisher: InvocationFinisher,
  ) {
    super();
  }

  /** The writes need no fencing: a deposed leader would reject only what is overdue anyway. */
  async perform(): Promise<void> {
    const functionIds = await this.invocations.functionIdsWithWaiting();
    if (functionIds.length === 0) return;
    await this.finisher.rejectOverdue();
    await this.ledger.remind(FUNCTION, functionIds);
  }
}
