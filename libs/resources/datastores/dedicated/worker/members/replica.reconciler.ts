import { Injectable } from '@nestjs/common';
import { databaseNow, Outage, SECOND_MS } from '#platform';
import { Datastore, hasCurrentData } from '../../../datastore.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { EndpointAddresses } from '../endpoints/endpoint-addresses.js';
import { EndpointsReconciler } from '../endpoints/endpoints.reconciler.js';
import { lagMsOf } from '../failover/lag-samples.js';
import { hostOf } from '../set-context.js';
import type { SetContext, Unfinished } from '../set-context.js';
import { MemberServers } from './member-servers.js';
import { MemberStatus, notReadyMsOf } from './member-status.js';
import { MemberReconciler } from './member.reconciler.js';
import type { NotServing, Serving } from './member.reconciler.js';
import { discardedDataOf, isChosenForItsData } from './replica-data.js';
import { ServerPlans } from './server-plans.js';
import { ReplicaCoverage } from '../backups/replica-coverage.js';

const REBUILD_AFTER_MS = 30 * SECOND_MS;
const COPYING = 'It has no copy of the data yet.';

export interface Stream {
  received: number;
  acceptsLogins: boolean;
}

interface ReplicaState {
  /** Undefined unless it streams. */
  stream?: Stream;
  unfinished: Unfinished;
}

/** Keeps one replica streaming, and has it copied anew if it cannot. */
@Injectable()
export class ReplicaReconciler {
  constructor(
    private readonly replicaSets: ReplicaSetStore,
    private readonly servers: MemberServers,
    private readonly member: MemberReconciler,
    private readonly endpoints: EndpointsReconciler,
    private readonly addresses: EndpointAddresses,
    private readonly plans: ServerPlans,
    private readonly status: MemberStatus,
    private readonly coverage: ReplicaCoverage,
  ) {}

  /** A fault of its host is only recorded, so that the other hosts' replicas are still looked after. */
  async reconcile(context: SetContext, replica: Datastore): Promise<ReplicaState> {
    if (replica.awaitsCapacity) return { unfinished: [] };
    if (hostOf(context, replica).isAway) return this.recordUnreachable(context, replica);
    try {
      const server = await this.member.reconcile(context, replica, this.plans.of(context, replica));
      const state =
        server.is === 'serving'
          ? await this.checkStream(context, replica, server)
          : { unfinished: await this.recordDown(context, replica, server) };
      return { ...state, unfinished: [...server.unfinished, ...state.unfinished] };
    } catch (error) {
      if (!(error instanceof Outage) || replica.hostId === context.primary.hostId) throw error;
      return this.recordUnreachable(context, replica, error.message);
    }
  }

  private async recordUnreachable(context: SetContext, replica: Datastore, why?: string) {
    const reason = await this.status.unreachable(context, replica, why);
    return { unfinished: hostOf(context, replica).isLost ? [] : [reason] };
  }

  private async recordDown(context: SetContext, replica: Datastore, { is, reason }: NotServing) {
    const isCopying = is === 'waiting' && !hasCurrentData(replica);
    await this.replicaSets.updateMember(context.run, replica, {
      isStreaming: false,
      lagMs: null,
      ...(isCopying && { isCopying }),
    });
    if (isCopying) return this.status.starting(context, replica, `${COPYING} ${reason}`);
    if (is === 'waiting') return this.recordStalled(context, replica, reason);
    if (is === 'refused' && hasCurrentData(replica) && !replica.promotedToSetId) {
      return this.rebuild(context, replica, `It would not start: ${reason}`);
    }
    await this.status.failed(context, replica, reason);
    return [];
  }

  private async checkStream(
    context: SetContext,
    replica: Datastore,
    server: Serving,
  ): Promise<ReplicaState> {
    const { run, set } = context;
    const { applied: appliedPosition, received, isStreaming } = server.reading;
    const lagMs = lagMsOf(set.lagSamples, appliedPosition, databaseNow().getTime());
    await this.replicaSets.updateMember(run, replica, { appliedPosition, isStreaming, lagMs });
    if (!isStreaming) {
      const reason = 'It is not streaming from its primary.';
      return { unfinished: await this.recordStalled(context, replica, reason) };
    }

    const { socket } = this.addresses.ofMember(context, replica, 'server');
    const isUnproven = server.isChanged || set.isRotating || replica.status !== 'RUNNING';
    const refusal =
      isUnproven && (await this.endpoints.tryLogins(context, replica, server.containerId, socket));
    const stream = { received, acceptsLogins: !refusal };
    if (!refusal && (await this.coverage.isAwaited(context, replica))) {
      const reason = "Its primary's log is being archived.";
      return { stream, unfinished: await this.status.starting(context, replica, reason) };
    }
    if (!refusal) {
      await this.status.running(context, replica, server);
      return { stream, unfinished: [] };
    }
    if (replica.status === 'RUNNING')
      return { stream, unfinished: ['A replica lacks the new password.'] };
    const reason = `A login was refused. ${refusal}`;
    return { stream, unfinished: await this.status.starting(context, replica, reason) };
  }

  private async recordStalled(
    context: SetContext,
    replica: Datastore,
    reason: string,
  ): Promise<Unfinished> {
    // The time that a copy took, or that it spent failed, does not count towards a rebuild.
    if (replica.isCopying || replica.status === 'FAILED') {
      const afresh = { isCopying: false, notReadySince: null, status: 'STARTING' } as const;
      await this.replicaSets.updateMember(context.run, replica, afresh);
    }
    const mustRebuild = notReadyMsOf(replica) > REBUILD_AFTER_MS && !replica.promotedToSetId;
    return mustRebuild
      ? this.rebuild(context, replica, reason)
      : this.status.starting(context, replica, reason);
  }

  private async rebuild(
    { run, set }: SetContext,
    replica: Datastore,
    reason: string,
  ): Promise<Unfinished> {
    await run.write(async () => {
      if (isChosenForItsData(await this.replicaSets.lock(set.id), replica)) return;
      await this.replicaSets.updateSet(run, set, { isFailoverLossless: false });
      await this.replicaSets.updateMember(run, replica, {
        ...discardedDataOf(replica),
        statusReason: COPYING,
        isCopying: true,
      });
      await this.replicaSets.recordEvent(replica, 'rebuilding', { reason });
    });
    if (!hasCurrentData(replica)) await this.servers.fence(replica);
    return [COPYING];
  }
}
