import { Injectable } from '@nestjs/common';
import { Ledger } from '#reconcile';
import { HostPorts, Placements } from '#resources/hosts';
import { Addresses } from '#resources/vpcs';
import {
  isChoosingPrimary,
  pendingVersionOf,
  proxyPlacementOf,
  REPLICA_SET,
} from '../../../replica-set.entity.js';
import type { ReplicaSet } from '../../../replica-set.entity.js';
import type { ReplicaSetRows } from '../../../worker/backend.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { hostIdOf } from '../../host-id.js';
import { EndpointsReconciler } from '../endpoints/endpoints.reconciler.js';
import type { SetContext, Unfinished } from '../set-context.js';
import { LoginTransfer } from './login-transfer.js';

const isBusy = ({ set, members }: ReplicaSetRows) =>
  isChoosingPrimary(set) ||
  pendingVersionOf(set) !== undefined ||
  members.some(({ promotedToSetId }) => promotedToSetId);

const hasStopped = ({ set, members }: ReplicaSetRows) =>
  set.isStopped && members.every(({ status }) => status === 'STOPPED');

/** The columns that say where a set's clients connect. A pooler must be configured anew for its new set. */
const addressOf = ({ hostId, proxy, pooler, dnsName }: ReplicaSet) => ({
  hostId,
  proxy,
  dnsName,
  pooler: pooler && { ...pooler, digest: undefined },
});

/**
 * Gives a restored database its source's address, once it is seen to serve. The source is stopped first, so
 * that no client writes to both. The two sets then exchange addresses in one transaction.
 */
@Injectable()
export class AddressTakeover {
  constructor(
    private readonly ledger: Ledger,
    private readonly replicaSets: ReplicaSetStore,
    private readonly endpoints: EndpointsReconciler,
    private readonly placements: Placements,
    private readonly hostPorts: HostPorts,
    private readonly addresses: Addresses,
    private readonly logins: LoginTransfer,
  ) {}

  async advance(context: SetContext): Promise<Unfinished> {
    const { run, set, primary } = context;
    if (!set.takesOverFromId || primary.status !== 'RUNNING') return [];
    const source = await this.replicaSets.find(set.takesOverFromId);
    if (!source?.primary || source.primary.deletedAt) {
      await run.write(async () => {
        await this.replicaSets.updateSet(run, set, { takesOverFromId: null });
        const reason = 'Its source has been deleted, with its address.';
        await this.replicaSets.recordEvent(primary, 'takeover_abandoned', { reason });
      });
      return ['It keeps its own address.'];
    }
    if (!hasStopped(source)) {
      if (!source.set.isStopped) await run.write(() => this.stop(context, source.set.id));
      return ['Its source is being stopped.'];
    }
    await this.endpoints.removeAll(context);
    await run.write(() => this.exchange(context, source.set.id));
    return ["It is taking over its source's address."];
  }

  private async stop({ run }: SetContext, sourceId: string): Promise<void> {
    const source = await this.replicaSets.lock(sourceId);
    if (isBusy(source)) return;
    await this.replicaSets.updateSet(run, source.set, { isStopped: true });
    await this.ledger.request(REPLICA_SET, source.set);
  }

  private async exchange(
    { run, primary, ...context }: SetContext,
    sourceId: string,
  ): Promise<void> {
    const source = await this.replicaSets.lock(sourceId);
    const { set } = await this.replicaSets.lock(context.set.id);
    if (!hasStopped(source) || !source.primary || set.isRotating) return;

    await this.hostPorts.swap(set.id, sourceId);
    await this.addresses.swap(set.id, sourceId);
    await this.placements.assign(proxyPlacementOf(set.id, set), hostIdOf(source.set));
    await this.placements.assign(proxyPlacementOf(sourceId, set), hostIdOf(set));
    const logins = await this.logins.exchange(source.set, set);
    await this.replicaSets.updateSet(run, source.set, {
      ...addressOf(set),
      ...logins.ofSource,
      isPooled: set.isPooled,
      successorId: set.id,
    });
    await this.replicaSets.updateSet(run, set, {
      ...addressOf(source.set),
      ...logins.ofCopy,
      isPooled: source.set.isPooled,
      isProtected: set.isProtected || source.set.isProtected,
      isSynchronous: set.isSynchronous || source.set.isSynchronous,
      maxStorageGb: set.maxStorageGb ?? source.set.maxStorageGb,
      takesOverFromId: null,
    });
    await this.replicaSets.updateMember(run, primary, { status: 'STARTING' });
    await this.replicaSets.recordEvent(primary, 'address_taken_over', {
      source_id: source.primary.id,
    });
    await this.ledger.request(REPLICA_SET, source.set);
  }
}
