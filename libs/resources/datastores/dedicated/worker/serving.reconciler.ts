import { Injectable } from '@nestjs/common';
import { electsItsPrimary } from '#engines';
import { isChoosingPrimary } from '../../replica-set.entity.js';
import { PasswordRotation } from '../../worker/password-rotation.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { EndpointsReconciler, isPoolerCurrent } from './endpoints/endpoints.reconciler.js';
import { MemberServers } from './members/member-servers.js';
import { MemberStatus } from './members/member-status.js';
import { PrimaryReconciler } from './members/primary.reconciler.js';
import { ReplicaPromotions } from './members/replica-promotions.js';
import { ReplicasReconciler } from './members/replicas.reconciler.js';
import { ServerPlans } from './members/server-plans.js';
import { hostOf, replicasOf } from './set-context.js';
import type { SetContext, Unfinished } from './set-context.js';

type ServingResult =
  { is: 'primaryLost' } | { is: 'passwordChanged' } | { is: 'up' | 'down'; unfinished: Unfinished };

/** The everyday work on a set whose primary is known: its servers, their endpoints and its password. */
@Injectable()
export class ServingReconciler {
  constructor(
    private readonly replicaSets: ReplicaSetStore,
    private readonly primary: PrimaryReconciler,
    private readonly replicas: ReplicasReconciler,
    private readonly promotions: ReplicaPromotions,
    private readonly endpoints: EndpointsReconciler,
    private readonly servers: MemberServers,
    private readonly plans: ServerPlans,
    private readonly status: MemberStatus,
    private readonly rotation: PasswordRotation,
  ) {}

  async serve(context: SetContext): Promise<ServingResult> {
    const primary = await this.primary.reconcile(context);
    if (primary.is === 'lost') return { is: 'primaryLost' };
    if (primary.is === 'down') {
      const others = [
        ...(await this.withoutPrimary(context)),
        ...(await this.reconcileExporters(context)),
      ];
      return { is: 'down', unfinished: [...primary.unfinished, ...others] };
    }

    const replicas = await this.replicas.reconcile(context, primary.server);
    const unfinished = [
      ...primary.unfinished,
      ...replicas.unfinished,
      ...(await this.handOverPromoted(context)),
      ...(await this.reconcileExporters(context)),
    ];
    const mayRotate = replicas.acceptAllLogins && isPoolerCurrent(context);
    if (mayRotate && (await this.rotation.advance(context.run, context, context.logins))) {
      return { is: 'passwordChanged' };
    }
    return { is: 'up', unfinished };
  }

  /** What can still be done for the replicas while their primary does not serve. */
  async withoutPrimary(context: SetContext): Promise<Unfinished> {
    await this.replicas.recordWithoutPrimary(context);
    return this.handOverPromoted(context);
  }

  handOverPromoted(context: SetContext): Promise<Unfinished> {
    return this.promotions.handOver(context);
  }

  /** For while the proxy's host is away. Resolves to the reason that the primary shows. */
  async standByForProxy(context: SetContext): Promise<string> {
    // Each probe renews the primary's lease, so it does not fence itself.
    await this.servers.probe(context.primary);
    const why = 'The host of its proxy is not answering.';
    return this.status.unreachable(context, context.primary, why);
  }

  /** The primary stops before its replicas, so that they get the end of its log. */
  async stop(context: SetContext): Promise<Unfinished> {
    const { run, set, primary } = context;
    const unfinished = await this.withoutPrimary(context);
    await this.endpoints.removeAll(context);
    const members = [primary, ...replicasOf(context)];
    // Members that elect for themselves would replace a primary that stopped first.
    for (const member of electsItsPrimary(set) ? members.toReversed() : members)
      await this.servers.stop(context, member);
    for (const member of members) await this.servers.removeSandbox(member);
    for (const member of members.toReversed()) await this.status.stopped(context, member);
    if (!isChoosingPrimary(set)) await this.replicaSets.updatePrimaryChange(run, set, null);
    return unfinished;
  }

  private async reconcileExporters(context: SetContext): Promise<Unfinished> {
    const unfinished: Unfinished = [];
    for (const member of [context.primary, ...replicasOf(context)]) {
      if (member.status !== 'RUNNING' || hostOf(context, member).isAway) continue;
      const wait = await this.endpoints.reconcileExporter(
        context,
        member,
        this.plans.of(context, member),
      );
      if (wait) unfinished.push(wait);
    }
    return unfinished;
  }
}
