import { Injectable } from '@nestjs/common';
import { SECOND_MS } from '#platform';
import { LeaderTask } from '#reconcile';
import type { Term } from '#reconcile';
import { CredentialCopiesStore } from './credential-copies.store.js';

/** Covers what no run on a replica set notices: a change of the setting, and a crash after a deletion. */
@Injectable()
export class CredentialCopiesTask extends LeaderTask {
  readonly everyMs = 5 * SECOND_MS;
  private checkedTerm?: number;

  constructor(private readonly copies: CredentialCopiesStore) {
    super();
  }

  async perform(term: Term): Promise<void> {
    if (this.copies.mount) await this.copies.addMissing();
    else if (this.checkedTerm === term.number) return;
    await this.copies.nudgeMisplaced();
    this.checkedTerm = term.number;
  }
}
