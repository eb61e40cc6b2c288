import { Injectable } from '@nestjs/common';
import type { Datastore } from '../../../datastore.entity.js';
import type { PrimaryChange } from '../../../replica-set.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { discardedDataOf } from '../members/replica-data.js';
import type { SetContext } from '../set-context.js';

/** A member is RUNNING again once it has been seen to work in its new role. */
const IN_NEW_ROLE = {
  status: 'STARTING',
  statusReason: null,
  isStreaming: false,
  lagMs: null,
  notReadySince: null,
} as const;

/** Writes down what the members of a set have decided. */
@Injectable()
export class ElectionRecords {
  constructor(private readonly replicaSets: ReplicaSetStore) {}

  /** A switchover whose target has not won goes on, from the new primary. */
  async recordWinner(context: SetContext, winner: Datastore): Promise<void> {
    const { run, set, primary } = context;
    const change = set.primaryChange;
    const isAskedFor = change?.targetId === winner.id;
    const isOver = isAskedFor || change?.targetId === primary.id;
    await this.ifUnchanged(context, winner, async () => {
      const reason = isAskedFor ? 'The primary stepped down.' : 'The members elected it.';
      const cause = isAskedFor ? change.cause : 'failover';
      await this.name(context, winner, isOver ? null : change, { cause, reason });
      await this.replicaSets.updateMember(run, primary, IN_NEW_ROLE);
    });
  }

  /** The rows give the others up before the set shrinks, so that none of them returns with its data. */
  async recordTakeOver(context: SetContext, target: Datastore, givenUp: Datastore[]) {
    const { run, set, primary } = context;
    await this.ifUnchanged(context, target, async () => {
      const change = set.primaryChange && { ...set.primaryChange, phase: 'promoting' as const };
      const reason = 'The members that did not answer were given up.';
      await this.name(context, target, change, { cause: 'failover', reason });
      await this.replicaSets.updateMember(run, primary, IN_NEW_ROLE);
      for (const member of givenUp) {
        await this.replicaSets.updateMember(run, member, {
          ...IN_NEW_ROLE,
          ...discardedDataOf(member),
        });
      }
    });
  }

  async store({ run, set }: SetContext, change: PrimaryChange | null): Promise<void> {
    await this.replicaSets.updatePrimaryChange(run, set, change);
  }

  async recordAbandoned({ run, set, primary }: SetContext, reason: string): Promise<void> {
    const cause = set.primaryChange?.cause ?? 'switchover';
    await run.write(async () => {
      if (!(await this.replicaSets.updatePrimaryChange(run, set, null))) return;
      await this.replicaSets.recordEvent(primary, `${cause}_abandoned`, { reason });
    });
  }

  private async name(
    { run, set, primary }: SetContext,
    member: Datastore,
    primaryChange: PrimaryChange | null,
    { cause, reason }: { cause: PrimaryChange['cause']; reason: string },
  ): Promise<void> {
    const named = { primaryId: member.id, primaryChange, primaryMissedAt: null, lagSamples: [] };
    await this.replicaSets.updateSet(run, set, named);
    await this.replicaSets.updateMember(run, member, { ...IN_NEW_ROLE, followsPrimary: true });
    await this.replicaSets.recordEvent(member, cause, { former_primary_id: primary.id, reason });
  }

  /** Writes nothing if a request has deleted the member, or asked for a switchover, since the run began. */
  private ifUnchanged({ run, set }: SetContext, { id }: Datastore, write: () => Promise<void>) {
    return run.write(async () => {
      const now = await this.replicaSets.lock(set.id);
      const isThere = now.members.some((member) => member.id === id && !member.deletedAt);
      if (isThere && now.set.primaryChange?.sinceMs === set.primaryChange?.sinceMs) await write();
    });
  }
}
