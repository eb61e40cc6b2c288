import { Injectable } from '@nestjs/common';
import type { ServerStatus } from '#drivers';
import { Datastore, hasCurrentData } from '../../../datastore.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { ServerBackups } from '../backups/server-backups.js';
import { addSample, pruneSamples } from '../failover/lag-samples.js';
import { hostOf, replicasOf } from '../set-context.js';
import type { SetContext, Unfinished } from '../set-context.js';
import { MemberServers } from './member-servers.js';
import { isBackingOff } from './member-status.js';
import type { Serving } from './member.reconciler.js';
import { ReplicaReconciler } from './replica.reconciler.js';
import type { Stream } from './replica.reconciler.js';
import { commitsWaitForReplica } from './server-plans.js';

/** Keeps the replicas streaming from a primary that serves, and records how safe a failover is. */
@Injectable()
export class ReplicasReconciler {
  constructor(
    private readonly replicaSets: ReplicaSetStore,
    private readonly servers: MemberServers,
    private readonly replica: ReplicaReconciler,
    private readonly backups: ServerBackups,
  ) {}

  /** `acceptAllLogins` is true if every replica that streams takes every login that is to work. */
  async reconcile(context: SetContext, primary: Serving) {
    const wasSynchronous = commitsWaitForReplica(context);
    // Replicas with data go first, since a synchronous primary's commits wait for one of them.
    const replicas = replicasOf(context).sort(
      (one, other) => Number(hasCurrentData(other)) - Number(hasCurrentData(one)),
    );
    if (replicas.length > 0) await this.sampleLog(context, replicas, primary.reading);

    const unfinished: Unfinished = [];
    const streams: Stream[] = [];
    for (const replica of replicas.filter((it) => !isBackingOff(it))) {
      const state = await this.replica.reconcile(context, replica);
      unfinished.push(...state.unfinished);
      if (state.stream) streams.push(state.stream);
    }
    unfinished.push(
      ...(await this.recordSyncState(context, wasSynchronous, primary.reading, streams)),
    );

    // Last, so that a failure here keeps no replica from being looked after.
    await this.backups.offerToReplicas(context, primary.containerId);
    return { unfinished, acceptAllLogins: streams.every(({ acceptsLogins }) => acceptsLogins) };
  }

  /** While the primary does not serve, no replica is blamed for not streaming. */
  async recordWithoutPrimary(context: SetContext): Promise<void> {
    for (const replica of replicasOf(context).filter(({ status }) => status !== 'FAILED')) {
      const hasStopped =
        replica.status === 'RUNNING' &&
        (hostOf(context, replica).isAway ||
          !this.servers.isUp(context, replica, await this.servers.find(replica)));
      await this.replicaSets.updateMember(context.run, replica, {
        isStreaming: false,
        notReadySince: null,
        ...(hasStopped && {
          status: 'STARTING',
          statusReason: 'It is started once its primary runs.',
        }),
      });
    }
  }

  private async sampleLog(
    context: SetContext,
    replicas: Datastore[],
    primary: ServerStatus,
  ): Promise<void> {
    const { run, set, startedMs } = context;
    const slowest = Math.min(...replicas.map(({ appliedPosition }) => appliedPosition ?? Infinity));
    const lagSamples = addSample(pruneSamples(set.lagSamples, slowest), primary.applied, startedMs);
    await this.replicaSets.updateSet(run, set, { lagSamples });
  }

  /** @param wasSynchronous the primary's plan already had its commits wait when it was read. */
  private async recordSyncState(
    context: SetContext,
    wasSynchronous: boolean,
    primary: ServerStatus,
    streams: Stream[],
  ): Promise<Unfinished> {
    const { run, set, deletedReplicas } = context;
    const hasSyncReplica = primary.hasSyncReplica && streams.length > 0;
    const isCaughtUp =
      hasSyncReplica && streams.some(({ received }) => received >= primary.applied);
    const isFailoverLossless =
      wasSynchronous && (set.isFailoverLossless || (isCaughtUp && deletedReplicas.length === 0));
    const hasBegun = wasSynchronous && (isFailoverLossless || set.syncState !== 'off');
    const stateOnceBegun = hasSyncReplica ? 'held' : 'stalled';
    await this.replicaSets.updateSet(run, set, {
      syncState: hasBegun ? stateOnceBegun : 'off',
      isFailoverLossless,
    });

    const isInForce = isFailoverLossless && hasSyncReplica;
    const isPending = commitsWaitForReplica(context) && streams.length > 0 && !isInForce;
    return isPending ? ['Its commits are being made to wait for a replica.'] : [];
  }
}
