import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { again, done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { deletionOf } from '#resources/model';
import { Datastore } from '../datastore.entity.js';
import { REPLICA_SET } from '../replica-set.entity.js';
import { Backends } from './backends.js';
import { ReplicaSetStore } from './replica-set.store.js';

/** Deletes what has outlived its `ttl_seconds`, and leaves the rest to the tier. */
@Injectable()
export class ReplicaSetReconciler extends Reconciler {
  readonly kind = REPLICA_SET;

  constructor(
    private readonly db: Database,
    private readonly replicaSets: ReplicaSetStore,
    private readonly backends: Backends,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const group = await this.replicaSets.find(run.id);
    if (!group) return gone();
    const { set, primary, members } = group;
    // With a replica, any run may be the one that finds the primary lost.
    run.moveTo(members.length > 1 ? 'failover' : REPLICA_SET.queue);
    const leftMs = set.expiresAt ? set.expiresAt.getTime() - Date.now() : Infinity;
    if (leftMs <= 0 && primary && !primary.deletedAt) return this.expire(run);

    const outcome = await this.backends.of(set.tier).reconcile(group, run);
    if (outcome.is === 'done') await this.settle(members, run);
    if (outcome.is !== 'done' || leftMs > (outcome.recheckMs ?? Number.MAX_VALUE)) return outcome;
    return done(Math.max(leftMs, 0));
  }

  override async explain(id: string, { reason, isFailure, isNewFailure }: Setback): Promise<void> {
    const primary = (await this.replicaSets.find(id))?.primary;
    if (!primary) return;
    if (isFailure && primary.workError !== reason) {
      await this.db.unscoped(Datastore).update(primary.id, { workError: reason });
    }
    if (isNewFailure) await this.replicaSets.event(primary, 'failing', { reason });
    // One that serves is not amiss because its worker is waiting for something else.
    // One that has failed keeps the reason why.
    const keepsReason = primary.status === 'RUNNING' || (primary.status === 'FAILED' && !isFailure);
    if (keepsReason && !primary.deletedAt) return;
    const fields = { statusReason: reason, ...(isFailure && { status: 'FAILED' as const }) };
    await this.db.unscoped(Datastore).update(primary.id, fields);
  }

  /** @param members as they were read when the run began. */
  private async settle(members: Datastore[], run: Run): Promise<void> {
    for (const member of members) {
      const settled = { settledGeneration: member.generation, workError: null };
      await this.replicaSets.record(run, member, settled);
    }
  }

  private async expire(run: Run): Promise<Outcome> {
    await run.write(async () => {
      const { members } = await this.replicaSets.lock(run.id);
      for (const datastore of members.filter(({ promotedToSetId }) => !promotedToSetId)) {
        await this.db.unscoped(Datastore).update(datastore.id, deletionOf(datastore));
        await this.replicaSets.event(datastore, 'expired');
      }
    });
    return again(0, 'Its ttl_seconds have passed.');
  }
}
