import { Injectable } from '@nestjs/common';
import { databaseNow, SECOND_MS } from '#platform';
import { again, blocked, done } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { CAPACITY_RECHECK_MS } from '#resources/hosts';
import { waitingForVpc } from '#resources/vpcs';
import { hasCurrentData } from '../../datastore.entity.js';
import type { ReplicaSetRows } from '../../worker/backend.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { Failover } from './failover/failover.js';
import { PrimaryDiscovery } from './failover/primary-discovery.js';
import { MemberMover, switchoverTargetForDrain } from './members/member-mover.js';
import { MemberRemover } from './members/member-remover.js';
import { MemberStatus } from './members/member-status.js';
import { isMeantToServe, nextAction, outcomeOf, RECHECK_MS } from './next-action.js';
import type { Action } from './next-action.js';
import { ServingReconciler } from './serving.reconciler.js';
import { hostOf, replicasOf } from './set-context.js';
import type { SetContext, Unfinished } from './set-context.js';
import { SetContextLoader } from './set-context.loader.js';
import { InPlaceChanges } from './changes/in-place-changes.js';

const SOON_MS = 100;
const HOST_AWAY_RECHECK_MS = SECOND_MS;

/** One run on a dedicated replica set: it reads the rows, asks `nextAction`, and does that. */
@Injectable()
export class DedicatedSetReconciler {
  constructor(
    private readonly contexts: SetContextLoader,
    private readonly replicaSets: ReplicaSetStore,
    private readonly serving: ServingReconciler,
    private readonly failover: Failover,
    private readonly discovery: PrimaryDiscovery,
    private readonly status: MemberStatus,
    private readonly mover: MemberMover,
    private readonly remover: MemberRemover,
    private readonly changes: InPlaceChanges,
  ) {}

  async reconcile(rows: ReplicaSetRows, run: Run): Promise<Outcome> {
    const { set, primary, members } = rows;
    if (!primary) return again(SOON_MS, 'The replica that it is promoted from is catching up.');
    if (members.every(({ deletedAt }) => deletedAt)) return this.remover.removeSet(run, rows);

    const context = await this.contexts.load(rows, primary, run);
    if (context.deletedReplicas.length > 0) {
      await this.replicaSets.updateSet(run, set, { isFailoverLossless: false });
    }
    if (await this.mover.placeWaiting(context)) return again(0, 'It has been given a host.');

    const action = nextAction(context);
    const followed = isMeantToServe(action)
      ? await this.failover.followElections(context)
      : undefined;
    const result = followed ?? (await this.act(context, action));
    if (!Array.isArray(result)) return result;
    const unfinished = [...result, ...(await this.remover.removeDeletedReplicas(context))];
    return outcomeOf(context, unfinished, databaseNow().getTime());
  }

  private async act(context: SetContext, action: Action): Promise<Outcome | Unfinished> {
    switch (action) {
      case 'awaitCapacity':
        return blocked(CAPACITY_RECHECK_MS, context.primary.statusReason ?? 'No host can take it.');
      case 'discoverPrimary':
        return this.discoverPrimary(context);
      case 'awaitRestore':
        return this.awaitRestore(context);
      case 'pauseForUpgrade':
        return this.changes.pauseForUpgrade(context);
      case 'stop':
        return this.serving.stop(context);
      case 'awaitVpc':
        return blocked(SOON_MS, waitingForVpc(context.network));
      case 'changePrimary':
        return (await this.failover.advance(context)) ?? this.serve(context);
      case 'primaryHostAway':
        return this.onPrimaryHostAway(context);
      case 'moveProxy':
        await this.mover.moveProxyToPrimary(context);
        return again(0, 'Its proxy is being moved.');
      case 'proxyHostAway':
        return blocked(HOST_AWAY_RECHECK_MS, await this.serving.standByForProxy(context));
      case 'serve':
        return this.serve(context);
    }
  }

  private async serve(context: SetContext): Promise<Outcome | Unfinished> {
    await this.changes.beforeServing(context);
    const result = await this.serving.serve(context);
    if (result.is === 'primaryLost') return this.failover.begin(context);
    if (result.is === 'passwordChanged') return again(0, 'Its password is being changed.');
    if (result.is === 'down') return result.unfinished;

    // Only a set that serves is moved off hosts that are being drained, or are lost.
    const target = switchoverTargetForDrain(context);
    if (target) return this.failover.begin(context, target);
    if (await this.mover.moveReplica(context)) return again(0, 'A replica is being moved.');
    const changing = await this.changes.advance(context);
    return Array.isArray(changing) ? [...result.unfinished, ...changing] : changing;
  }

  /** On a host that is only silent the primary may still be serving, so nothing is changed. */
  private async onPrimaryHostAway(context: SetContext): Promise<Outcome> {
    const { run, set, primary } = context;
    const { isLost, silentSince = databaseNow() } = hostOf(context, primary);
    await this.replicaSets.updateSet(run, set, {
      primaryMissedAt: set.primaryMissedAt ?? silentSince,
    });

    const hasCandidate = replicasOf(context).some(
      (replica) => hasCurrentData(replica) && !hostOf(context, replica).isAway,
    );
    const mayFailOver = isLost && hasCandidate && primary.isExpectedUp;
    const obstacle = mayFailOver ? await this.failover.obstacle(context) : undefined;
    if (mayFailOver && !obstacle) return this.failover.begin(context);

    const why = obstacle && `Its host is lost. ${obstacle}`;
    const reason = await this.status.unreachable(context, primary, why);
    await this.serving.withoutPrimary(context);
    return isLost ? done(HOST_AWAY_RECHECK_MS) : blocked(HOST_AWAY_RECHECK_MS, reason);
  }

  private async discoverPrimary(context: SetContext): Promise<Outcome> {
    const ambiguity = await this.discovery.run(context);
    if (!ambiguity) return again(0, 'Its servers have been asked which of them is the primary.');
    await this.serving.handOverPromoted(context);
    await this.status.starting(context, context.primary, ambiguity);
    return again(RECHECK_MS.replicated, ambiguity);
  }

  private async awaitRestore(context: SetContext): Promise<Outcome> {
    const { set, primary } = context;
    const failure = set.restoreSource?.failure;
    if (!failure) return blocked(SECOND_MS, 'It is being restored.');
    if (primary.status !== 'FAILED') await this.status.failed(context, primary, failure);
    return done();
  }
}
