import { Injectable } from '@nestjs/common';
import { Ledger } from '#reconcile';
import { Datastore } from '../../../datastore.entity.js';
import { REPLICA_SET, ReplicaSet } from '../../../replica-set.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { EndpointsReconciler } from '../endpoints/endpoints.reconciler.js';
import { replicasOf } from '../set-context.js';
import type { SetContext, Unfinished } from '../set-context.js';

/** Hands each replica that is being promoted to a database of its own over to its new set. */
@Injectable()
export class ReplicaPromotions {
  constructor(
    private readonly ledger: Ledger,
    private readonly replicaSets: ReplicaSetStore,
    private readonly endpoints: EndpointsReconciler,
  ) {}

  async handOver(context: SetContext): Promise<Unfinished> {
    const unfinished: Unfinished = [];
    for (const replica of replicasOf(context)) {
      if (!replica.promotedToSetId) continue;
      const newSet = (await this.replicaSets.find(replica.promotedToSetId))?.set;
      if (!newSet) throw new Error(`The set that ${replica.id} is promoted to is gone`);
      if (replica.isStreaming && !hasWritesUpTo(newSet.createdAt, context.set, replica)) {
        unfinished.push('A replica is catching up, to be promoted.');
        continue;
      }
      await this.endpoints.removeExporter(replica);
      await this.moveTo(newSet, context, replica);
      unfinished.push('A replica has been promoted.');
    }
    return unfinished;
  }

  private moveTo(newSet: ReplicaSet, { run, set }: SetContext, replica: Datastore): Promise<void> {
    return run.write(async () => {
      await this.replicaSets.lock(set.id);
      await this.replicaSets.updateSet(run, set, { isFailoverLossless: false });
      await this.replicaSets.updateMember(run, replica, {
        setId: newSet.id,
        promotedToSetId: null,
        followsPrimary: true,
        status: 'STARTING',
        isExpectedUp: false,
        isStreaming: false,
        lagMs: null,
        appliedPosition: null,
      });
      await this.replicaSets.recordEvent(replica, 'promoted', { former_primary_id: set.primaryId });
      await this.ledger.request(REPLICA_SET, newSet);
    });
  }
}

/** Whether the replica has applied all that its primary had written at `time`. */
const hasWritesUpTo = (time: Date, { lagSamples }: ReplicaSet, { appliedPosition }: Datastore) =>
  appliedPosition !== null &&
  lagSamples.some(
    ({ position, lastMs }) => lastMs >= time.getTime() && position <= appliedPosition,
  );
