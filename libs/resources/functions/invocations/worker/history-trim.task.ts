import { Injectable } from '@nestjs/common';
import { SECOND_MS } from '#platform';
import { LeaderTask } from '#reconcile';
import { InvocationHistoryStore } from './invocation-history.store.js';

/** Bounds the history that a busy function keeps in the control database. */
@Injectable()
export class HistoryTrimTask extends LeaderTask {
  readonly everyMs = 10 * SECOND_MS;
  private since = new Date(0);

  constructor(private readonly history: InvocationHistoryStore) {
    super();
  }

  /**
   * The deletes need no fencing: a deposed leader would delete only what is over the limit anyway.
   */
  async perform(): Promise<void> {
    const active = await this.history.functionsActiveSince(this.since);
    for (const { id } of active) await this.history.trim(id);
    this.since = active.at(-1)?.lastEndedAt ?? this.since;
  }
}
