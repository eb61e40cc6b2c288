import { Injectable } from '@nestjs/common';
import { again } from '#reconcile';
import type { Outcome } from '#reconcile';
import { hasCurrentData } from '../../../datastore.entity.js';
import type { Datastore } from '../../../datastore.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { Failover } from '../failover/failover.js';
import { MemberServers } from '../members/member-servers.js';
import { hostOf, replicasOf } from '../set-context.js';
import type { SetContext, Unfinished } from '../set-context.js';

const RESIZING = 'It is being resized.';

/** The members that still have their former size, and can be reached. The primary is last. */
const outdatedOf = (context: SetContext): Datastore[] =>
  [...replicasOf(context), context.primary].filter(
    (member) => member.formerSize && !hostOf(context, member).isAway,
  );

/** The replica that has the new size, and would keep writes waiting for the shortest time. */
const switchoverTargetOf = (context: SetContext): Datastore | undefined =>
  replicasOf(context)
    .filter((it) => it.isStreaming && hasCurrentData(it) && !it.formerSize && !it.promotedToSetId)
    .sort((one, other) => (one.lagMs ?? 0) - (other.lagMs ?? 0))[0];

/** Restarts one server at a time with its new size. A primary hands over to a replica first, if it can. */
@Injectable()
export class Resizer {
  constructor(
    private readonly replicaSets: ReplicaSetStore,
    private readonly servers: MemberServers,
    private readonly failover: Failover,
  ) {}

  /** A server that is not running has no clients to spare, and may lack the very memory that it is to get. */
  async resizeIdle(context: SetContext): Promise<void> {
    for (const member of outdatedOf(context).filter(({ status }) => status !== 'RUNNING')) {
      await this.stopForResize(context, member);
    }
  }

  /** For a set whose primary serves. */
  async advance(context: SetContext): Promise<Outcome | Unfinished> {
    const { run, set, primary } = context;
    const [next] = outdatedOf(context);
    if (!next?.formerSize) return [];
    const isAnyJoining = replicasOf(context).some(
      (it) =>
        (it.status === 'STARTING' || it.status === 'CREATING') &&
        !it.awaitsCapacity &&
        !hostOf(context, it).isAway,
    );
    if (set.primaryChange || isAnyJoining) return [RESIZING];

    // One switchover is tried, since each that is abandoned has paused the writes.
    const target =
      next === primary && !next.formerSize.hasTriedSwitchover && switchoverTargetOf(context);
    if (target) {
      const formerSize = { ...next.formerSize, hasTriedSwitchover: true };
      return this.failover.begin(context, target, () =>
        this.replicaSets.updateMember(run, primary, { formerSize }),
      );
    }
    await this.stopForResize(context, next);
    return again(0, RESIZING);
  }

  /** Its next container gets the size that this run has read. A later request leaves it outdated again. */
  private async stopForResize(context: SetContext, member: Datastore): Promise<void> {
    const { run, set } = context;
    await this.servers.stop(context, member);
    await run.write(async () => {
      const { set: now } = await this.replicaSets.lock(set.id);
      const { instanceType, cpus, memoryMb } = set;
      const formerSize =
        now.instanceType === instanceType ? null : { instanceType, cpus, memoryMb };
      const status = member.status === 'RUNNING' ? 'STARTING' : member.status;
      const restarting = { formerSize, status, notReadySince: null, isStreaming: false };
      await this.replicaSets.updateMember(run, member, restarting);
    });
  }
}
