import { Injectable } from '@nestjs/common';
import { workKindOf } from '#drivers';
import type { Owner } from '#drivers';
import { Database, databaseNow, Handles, MINUTE_MS, Outage, SECOND_MS } from '#platform';
import { done, gone, Ledger, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { CONTAINER_OUT_OF_MEMORY } from '#resources/hosts';
import { STOP_DISK_WRITER } from '#resources/limits';
import { DATASTORE, Datastore } from '../../../datastore.entity.js';
import { isChoosingPrimary, REPLICA_SET, ReplicaSet } from '../../../replica-set.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { OWNERS } from '../endpoints/endpoint-addresses.js';
import { MemberServers } from './member-servers.js';

const DOWN_RECHECK_MS = SECOND_MS;
/** A server that keeps running out of memory gets no more than one event in this time. */
const OUT_OF_MEMORY_EVENT_EVERY_MS = MINUTE_MS;

/**
 * Gets the engine's events about one server, whose containers carry its own id since a promotion
 * moves it to another set. It runs in an urgent slot, so it tells of a dead server even while the
 * set's work waits for a slot. It changes nothing on the host.
 */
@Injectable()
export class ServerWatchReconciler extends Reconciler {
  readonly kind = DATASTORE;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly servers: MemberServers,
    private readonly replicaSets: ReplicaSetStore,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const member = await this.db.unscoped(Datastore).findOneBy({ id: run.id });
    if (!member) return gone();
    await this.ledger.nudge(REPLICA_SET.name, [member.setId]);

    const isServerDown = member.status === 'RUNNING' && (await this.isSeenDown(member));
    await this.replicaSets.updateMember(run, member, { isServerDown });
    // A start that falls into this run brings no nudge.
    return done(isServerDown ? DOWN_RECHECK_MS : undefined);
  }

  @Handles(CONTAINER_OUT_OF_MEMORY)
  async recordOutOfMemory({ kind, id }: Owner): Promise<void> {
    if (workKindOf({ kind, id }) !== DATASTORE.name) return;
    const datastores = this.db.unscoped(Datastore);
    const member = await datastores.findOneBy({ id });
    if (!member || kind !== OWNERS.server(member).kind) return;
    const now = databaseNow();
    const sinceLastMs = now.getTime() - (member.outOfMemoryAt?.getTime() ?? 0);
    if (sinceLastMs < OUT_OF_MEMORY_EVENT_EVERY_MS) return;
    await datastores.update(id, { outOfMemoryAt: now });
    const reason =
      'Its server reached its memory limit, and the kernel killed one of its processes.';
    await this.replicaSets.recordEvent(member, 'out_of_memory', { reason });
  }

  /** Stops the server's whole set, since a member that is down alone would be started again. */
  @Handles(STOP_DISK_WRITER)
  async stopForDisk(owner: Owner, reason: string): Promise<boolean> {
    if (workKindOf(owner) !== DATASTORE.name) return false;
    const member = await this.db.unscoped(Datastore).findOneBy({ id: owner.id });
    if (!member) return false;
    const { set, members } = await this.replicaSets.lock(member.setId);
    if (set.isStopped) return true;
    // As for a user's request: a change of primary, or a promotion, must end first.
    if (isChoosingPrimary(set) || members.some(({ promotedToSetId }) => promotedToSetId))
      return false;

    await this.db.unscoped(ReplicaSet).update(set.id, { isStopped: true, diskStopReason: reason });
    await this.replicaSets.recordEvent(member, 'disk_limit_reached', { reason });
    await this.ledger.request(REPLICA_SET, set);
    return true;
  }

  /** An engine that is away tells nothing of the server. Its host's heartbeat shows that outage. */
  private async isSeenDown(member: Datastore): Promise<boolean> {
    try {
      return (await this.servers.find(member))?.phase !== 'running';
    } catch (error) {
      if (error instanceof Outage) return false;
      throw error;
    }
  }
}
