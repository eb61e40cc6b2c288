import { Injectable } from '@nestjs/common';
import { ApiError, MINUTE_MS, onBehalfOf } from '#platform';
import { done, gone, Ledger, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { Quotas } from '#resources/identity';
import { REPLICA_SET, STORAGE_GROWTH } from '../../../replica-set.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { DedicatedTier } from '../../dedicated.tier.js';

const GROWTH_FACTOR = 1.25;

/** Grows a set's storage by a quarter when a member's disk is nearly full, as a request would. */
@Injectable()
export class StorageGrowthReconciler extends Reconciler {
  readonly kind = STORAGE_GROWTH;

  constructor(
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly replicaSets: ReplicaSetStore,
    private readonly tier: DedicatedTier,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const rows = await this.replicaSets.find(run.id);
    if (!rows) return gone();
    try {
      await onBehalfOf(rows.set, 'storage growth', () => run.write(() => this.grow(run)));
      return done();
    } catch (error) {
      // The quota, or the host's free space.
      if (!(error instanceof ApiError)) throw error;
      await this.replicaSets.updateSet(run, rows.set, { growthError: error.message });
      return done(MINUTE_MS);
    }
  }

  private async grow(run: Run): Promise<void> {
    await this.quotas.lock();
    const { set, primary, members } = await this.replicaSets.lock(run.id);
    const storageGb = Math.min(Math.ceil(set.storageGb * GROWTH_FACTOR), set.maxStorageGb ?? 0);
    const isNearlyFull = members.some(({ nearlyFullAtGb }) => nearlyFullAtGb === set.storageGb);
    if (!primary || primary.deletedAt || !isNearlyFull || storageGb <= set.storageGb)
      return this.replicaSets.updateSet(run, set, { growthError: null });

    const implied = await this.tier.reserveChange({ datastore: primary, set }, { storageGb });
    await this.replicaSets.recordEvent(primary, 'storage_grown', {
      reason: `Its ${set.storageGb} GB were nearly full.`,
      allocated_storage: storageGb,
    });
    await this.replicaSets.updateSet(run, set, { ...implied, growthError: null });
    await this.ledger.request(REPLICA_SET, set);
  }
}
