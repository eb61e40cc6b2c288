import { Injectable } from '@nestjs/common';
import { DatabaseServers, nameOf } from '#drivers';
import { databaseNow, MINUTE_MS, SECOND_MS } from '#platform';
import { again, blocked, Ledger } from '#reconcile';
import type { Outcome } from '#reconcile';
import type { Upgrade } from '../../../replica-set.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { OWNERS } from '../endpoints/endpoint-addresses.js';
import { MemberServers } from '../members/member-servers.js';
import { MemberReconciler } from '../members/member.reconciler.js';
import { discardedDataOf } from '../members/replica-data.js';
import { ServerPlans } from '../members/server-plans.js';
import { hostOf, onHostOf } from '../set-context.js';
import type { SetContext } from '../set-context.js';
import { UpgradePhases } from './upgrade-phases.js';
import { workOnUpgrade } from '../../../replica-set.entity.js';
import { upgradeFailed } from '../../../datastore-errors.js';

const PAUSE_LIMIT_MS = 2 * MINUTE_MS;
const SOON_MS = 100;
const UPGRADING = 'It is being upgraded.';

/** The part of an upgrade that changes the servers. `upgrade-phases.ts` has the whole. */
@Injectable()
export class UpgradePause {
  constructor(
    private readonly ledger: Ledger,
    private readonly replicaSets: ReplicaSetStore,
    private readonly phases: UpgradePhases,
    private readonly member: MemberReconciler,
    private readonly members: MemberServers,
    private readonly servers: DatabaseServers,
    private readonly plans: ServerPlans,
  ) {}

  /** There is no failover meanwhile, since no write can be lost by waiting. */
  async advance(context: SetContext): Promise<Outcome> {
    const { run, set, primary } = context;
    const { upgrade } = set;
    if (!upgrade) throw new Error(`${set.id} is not being upgraded`);
    const { isLost, isAway } = hostOf(context, primary);
    if (set.isStopped || isLost)
      return this.fail(context, isLost ? 'Its host was lost.' : 'It was stopped.');
    if (isAway) return blocked(SECOND_MS, 'Its host is not answering.');
    if (upgrade.phase === 'switching') return this.switchVersion(context, upgrade);

    const server = await this.member.reconcile(context, primary, this.plans.demoted(context));
    if (server.is === 'serving') {
      if (upgrade.phase === 'pausing') await this.phases.enter(run, set, { phase: 'copying' });
      return blocked(SECOND_MS, UPGRADING);
    }
    const isLate =
      upgrade.phase === 'pausing' && databaseNow().getTime() - upgrade.sinceMs > PAUSE_LIMIT_MS;
    if (server.is === 'waiting' && !isLate) return blocked(SOON_MS, server.reason);
    return this.fail(context, `It could not be made read-only. ${server.reason}`);
  }

  /** For a set whose primary serves. */
  async finish(context: SetContext): Promise<void> {
    const { run, set, primary } = context;
    const { upgrade } = set;
    if (upgrade?.phase !== 'finishing' || primary.status !== 'RUNNING') return;
    await onHostOf(primary, () =>
      this.servers.command(nameOf(OWNERS.server(primary)), 'discard_upgrade'),
    );
    await run.write(async () => {
      await this.replicaSets.updateSet(run, set, { upgrade: null });
      const { version, snapshotId, failure } = upgrade;
      if (failure) await this.answerWith(upgradeFailed(failure), context);
      else
        await this.replicaSets.recordEvent(primary, 'upgraded', {
          version,
          snapshot_id: snapshotId,
        });
      await this.ledger.requestAll([workOnUpgrade(upgrade, set)]);
    });
  }

  /** Whoever waits for the request, such as the command or a stack, then sees it fail. */
  private async answerWith(workError: string, { run, members }: SetContext): Promise<void> {
    for (const member of members.filter((it) => it.settledGeneration < it.generation)) {
      await this.replicaSets.updateMember(run, member, {
        settledGeneration: member.generation,
        workError,
      });
    }
  }

  /** The replicas are copied anew. One that is out of reach now is restarted for that when it returns. */
  private async switchVersion(context: SetContext, upgrade: Upgrade): Promise<Outcome> {
    const { run, members } = context;
    for (const member of members.filter((it) => !hostOf(context, it).isAway))
      await this.members.stop(context, member);
    await this.phases.enter(run, context.set, { phase: 'finishing' }, async ({ set }) => {
      const { version, image } = upgrade;
      await this.replicaSets.updateSet(run, set, { version, image, isFailoverLossless: false });
      for (const member of members) {
        const afresh = { ...discardedDataOf(member), notReadySince: null, lagMs: null };
        await this.replicaSets.updateMember(run, member, afresh);
      }
      return true;
    });
    return again(0, UPGRADING);
  }

  private async fail({ run, set }: SetContext, why: string): Promise<Outcome> {
    await this.phases.fail(run, set, why);
    return again(0, why);
  }
}
