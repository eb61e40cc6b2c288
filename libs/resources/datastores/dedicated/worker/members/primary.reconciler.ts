import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { electsItsPrimary } from '#engines';
import { databaseNow } from '#platform';
import { sanitizeReason } from '#reconcile';
import { hasCurrentData } from '../../../datastore.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { EndpointAddresses } from '../endpoints/endpoint-addresses.js';
import { EndpointsReconciler } from '../endpoints/endpoints.reconciler.js';
import type { ProxyChecks } from '../endpoints/endpoints.reconciler.js';
import { NO_PRIMARY } from '../elections/next-election-step.js';
import { addressOf, replicasOf } from '../set-context.js';
import type { SetContext, Unfinished } from '../set-context.js';
import { MemberServers } from './member-servers.js';
import { isBackingOff, MemberStatus } from './member-status.js';
import { MemberReconciler } from './member.reconciler.js';
import type { NotServing, Serving } from './member.reconciler.js';
import { ServerPlans } from './server-plans.js';

type PrimaryState =
  /** A replica should take over. */
  | { is: 'lost' }
  | { is: 'down'; unfinished: Unfinished }
  | { is: 'up'; server: Serving; unfinished: Unfinished };

const LOST = { is: 'lost' } as const;

/** A planned restart is no failure, and without a replica there is nothing to fail over to. */
const mayFailOver = (context: SetContext): boolean =>
  !electsItsPrimary(context.set) &&
  context.primary.isExpectedUp &&
  replicasOf(context).some(hasCurrentData);

/** The proxy cannot reach the primary and can reach a replica, so the fault is not the proxy's. */
const isUnreachableByProxy = (context: SetContext, checks?: ProxyChecks): boolean =>
  checks?.get(addressOf(context.primary)) === false &&
  replicasOf(context).some((replica) => hasCurrentData(replica) && checks.get(addressOf(replica)));

/**
 * Keeps the primary serving through its connection string. It is lost if its container is not
 * running, or if both the proxy's health checks and this worker's own try have failed.
 */
@Injectable()
export class PrimaryReconciler {
  constructor(
    private readonly replicaSets: ReplicaSetStore,
    private readonly servers: MemberServers,
    private readonly member: MemberReconciler,
    private readonly endpoints: EndpointsReconciler,
    private readonly addresses: EndpointAddresses,
    private readonly plans: ServerPlans,
    private readonly status: MemberStatus,
  ) {}

  async reconcile(context: SetContext): Promise<PrimaryState> {
    const { run, set, primary } = context;
    if (isBackingOff(primary)) return { is: 'down', unfinished: [] };
    if (
      mayFailOver(context) &&
      !this.servers.isUp(context, primary, await this.servers.find(primary))
    ) {
      return LOST;
    }

    const startedAt = databaseNow();
    const [server, checks] = await this.reconcileServerAndProxy(context);
    const isSuspect = mayFailOver(context) && isUnreachableByProxy(context, checks);
    if (server.is !== 'serving') {
      if (mayFailOver(context)) {
        await this.replicaSets.updateSet(run, set, {
          primaryMissedAt: set.primaryMissedAt ?? startedAt,
        });
      }
      return isSuspect ? LOST : { is: 'down', unfinished: await this.recordDown(context, server) };
    }

    if (electsItsPrimary(set) && !server.reading.isWritable) {
      return { is: 'down', unfinished: await this.status.starting(context, primary, NO_PRIMARY) };
    }

    const isUnproven = server.isChanged || set.isRotating || primary.status !== 'RUNNING';
    const refusal = (isSuspect || isUnproven || !checks) && (await this.tryLogins(context, server));
    if (refusal) {
      if (isSuspect) return LOST;
      return { is: 'down', unfinished: await this.status.starting(context, primary, refusal) };
    }
    const unfinished = [...server.unfinished, ...(await this.recordUp(context, server))];
    return { is: 'up', server, unfinished };
  }

  private async reconcileServerAndProxy(context: SetContext) {
    const { primary, members } = context;
    const reconciling = this.member.reconcile(context, primary, this.plans.of(context, primary));
    // The proxy may still lead to another member, and no client is sent here before it takes writes.
    if (members.length > 1 && !primary.isExpectedUp) {
      const server = await reconciling;
      const checks = server.is === 'serving' ? await this.endpoints.route(context) : undefined;
      return [server, checks] as const;
    }
    const both = [reconciling, this.endpoints.route(context)] as const;
    // Neither may outlive the run, even if the other fails.
    await Promise.allSettled(both);
    return Promise.all(both);
  }

  /** Resolves to why a login was refused. */
  private async tryLogins(
    context: SetContext,
    { containerId }: Serving,
  ): Promise<string | undefined> {
    const { set, primary } = context;
    const socket = set.proxy ?? this.addresses.ofMember(context, primary, 'server').socket;
    const refusal = await this.endpoints.tryLogins(context, primary, containerId, socket);
    return refusal && `A login was refused. ${refusal}`;
  }

  private async recordUp(context: SetContext, server: Serving): Promise<Unfinished> {
    const { run, set, primary } = context;
    if (set.proxy) await this.addresses.publish(this.addresses.ofSet(context, 'proxy'));
    await this.replicaSets.updateSet(run, set, {
      lastGoodParameters: set.parameters,
      primaryMissedAt: null,
    });

    const poolerWait = await this.endpoints.reconcilePooler(context, server.containerId);
    if (poolerWait && primary.status !== 'RUNNING')
      return this.status.starting(context, primary, poolerWait);
    const unfinished = poolerWait ? [poolerWait] : [];
    // The primary's next plan no longer lets it start without data, and the next run applies that.
    if (primary.servedDataGeneration === null) unfinished.push('It has just been made.');
    await this.status.running(context, primary, server);
    return unfinished;
  }

  private async recordDown(context: SetContext, { is, reason }: NotServing): Promise<Unfinished> {
    const { set, primary } = context;
    if (is === 'waiting') return this.status.starting(context, primary, reason);
    if (is === 'refused' && !isDeepStrictEqual(set.parameters, set.lastGoodParameters)) {
      await this.rollBackParameters(context, reason);
      return ['Its parameters are being set back.'];
    }
    await this.status.failed(
      context,
      primary,
      is === 'refused' ? `It would not start: ${reason}` : reason,
    );
    return [];
  }

  private async rollBackParameters({ run, set, primary }: SetContext, why: string): Promise<void> {
    const reason = sanitizeReason(`The server would not run with them: ${why}`);
    await run.write(async () => {
      const { set: now } = await this.replicaSets.lock(set.id);
      if (!isDeepStrictEqual(now.parameters, set.parameters)) return;
      await this.replicaSets.recordEvent(primary, 'parameters_rejected', {
        reason,
        tried: set.parameters,
      });
      await this.replicaSets.updateSet(run, now, {
        parameters: set.lastGoodParameters,
        parametersError: reason,
      });
    });
  }
}
