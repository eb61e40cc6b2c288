import { Injectable } from '@nestjs/common';
import { ForeignSwarm } from '#drivers';
import { Database, onHost, SECOND_MS } from '#platform';
import { blocked, done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { Host, MEMBERSHIP } from '../host.entity.js';
import { HostsService } from '../hosts.service.js';
import { SwarmJoin } from './swarm-join.js';
import { SwarmLeave } from './swarm-leave.js';
import type { MembershipContext } from './membership-recorder.js';

const RETRY_REFUSED_MS = 5 * SECOND_MS;

/** Joins a host to the Swarm, fences it when it is lost, and readmits it when it returns. */
@Injectable()
export class MembershipReconciler extends Reconciler {
  readonly kind = MEMBERSHIP;

  constructor(
    private readonly db: Database,
    private readonly hosts: HostsService,
    private readonly join: SwarmJoin,
    private readonly leave: SwarmLeave,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const hosts = await this.hosts.all();
    const host = hosts.find(({ id }) => id === run.id);
    if (!host) return gone();
    const outcome = await onHost(host.id, () => this.advance({ run, host, hosts })).catch(
      (error: unknown) => {
        if (error instanceof ForeignSwarm) return blocked(RETRY_REFUSED_MS, error.message);
        throw error;
      },
    );
    if (outcome.is === 'done' && host.membershipReason) {
      await run.write(() => this.db.unscoped(Host).update(host.id, { membershipReason: null }));
    }
    return outcome;
  }

  override async explain(id: string, { reason }: Setback): Promise<void> {
    await this.db.unscoped(Host).update(id, { membershipReason: reason });
  }

  private async advance(context: MembershipContext): Promise<Outcome> {
    const { host, hosts } = context;
    if (host.fencedAt && !host.lostAt) return this.leave.fence(context);
    if (host.scheduling === 'removing') return this.leave.remove(context);
    if (host.silentSince && host.nodeId)
      return this.leave.decideIfLost(context, host.nodeId, host.silentSince);
    if (host.silentSince || (hosts.length === 1 && !host.nodeId)) return done();
    if (host.fencedAt) return this.join.readmit(context);
    return host.nodeId ? this.join.reconcileMember(context, host.nodeId) : this.join.admit(context);
  }
}
