import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { again, done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { deletionOf } from '#resources/model';
import { Datastore } from '../datastore.entity.js';
import { pendingVersionOf, REPLICA_SET } from '../replica-set.entity.js';
import { CredentialCopiesStore } from '../vault/worker/credential-copies.store.js';
import type { ReplicaSetRows } from './backend.js';
import { Backends } from './backends.js';
import { ReplicaSetStore } from './replica-set.store.js';
import { upgradeFailed } from '../datastore-errors.js';

/** Deletes what has outlived its `ttl_seconds`, and leaves the rest to the tier. */
@Injectable()
export class ReplicaSetReconciler extends Reconciler {
  readonly kind = REPLICA_SET;

  constructor(
    private readonly db: Database,
    private readonly replicaSets: ReplicaSetStore,
    private readonly backends: Backends,
    private readonly copies: CredentialCopiesStore,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const rows = await this.replicaSets.find(run.id);
    if (!rows) return gone();
    const { set, primary, members } = rows;
    // With a replica, any run may be the one that finds the primary lost.
    run.moveTo(members.length > 1 ? 'failover' : REPLICA_SET.queue);
    const mayExpire = pendingVersionOf(set) === undefined;
    const untilExpiryMs =
      set.expiresAt && mayExpire ? set.expiresAt.getTime() - Date.now() : Infinity;
    if (untilExpiryMs <= 0 && primary && !primary.deletedAt) return this.expire(run);

    const outcome = await this.backends
      .of(set.tier)
      .reconcile(rows, run)
      .finally(() => this.copies.follow(rows));
    if (outcome.is === 'done' && !set.upgrade) await this.settle(rows, run);
    if (outcome.is !== 'done' || untilExpiryMs > (outcome.recheckMs ?? Number.MAX_VALUE))
      return outcome;
    return done(Math.max(untilExpiryMs, 0));
  }

  override async explain(id: string, { reason, isFailure, isNewFailure }: Setback): Promise<void> {
    const primary = (await this.replicaSets.find(id))?.primary;
    if (!primary) return;
    if (isFailure && primary.workError !== reason) {
      await this.db.unscoped(Datastore).update(primary.id, { workError: reason });
    }
    if (isNewFailure) await this.replicaSets.recordEvent(primary, 'failing', { reason });
    // A running primary is not at fault because its worker waits for something else. A failed
    // primary keeps the reason for its failure.
    const keepsReason = primary.status === 'RUNNING' || (primary.status === 'FAILED' && !isFailure);
    if (keepsReason && !primary.deletedAt) return;
    const fields = { statusReason: reason, ...(isFailure && { status: 'FAILED' as const }) };
    await this.db.unscoped(Datastore).update(primary.id, fields);
  }

  /** The members are as they were read when the run began. */
  private async settle({ set, members }: ReplicaSetRows, run: Run): Promise<void> {
    for (const member of members) {
      const isAnswered = member.settledGeneration === member.generation;
      if (isAnswered && set.upgradeError && member.workError === upgradeFailed(set.upgradeError))
        continue;
      const settled = { settledGeneration: member.generation, workError: null };
      await this.replicaSets.updateMember(run, member, settled);
    }
  }

  private async expire(run: Run): Promise<Outcome> {
    const reason = 'Its ttl_seconds have passed.';
    await run.write(async () => {
      const { members } = await this.replicaSets.lock(run.id);
      for (const datastore of members.filter(({ promotedToSetId }) => !promotedToSetId)) {
        await this.db.unscoped(Datastore).update(datastore.id, deletionOf(datastore));
        await this.replicaSets.recordEvent(datastore, 'expired', { reason });
      }
    });
    return again(0, reason);
  }
}
