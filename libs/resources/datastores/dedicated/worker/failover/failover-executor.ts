import { Injectable } from '@nestjs/common';
import type { ServerPlan } from '#drivers';
import { databaseNow } from '#platform';
import { again, Ledger } from '#reconcile';
import type { Outcome } from '#reconcile';
import { archivesWal } from '../../../backups/datastore-snapshots.js';
import { Datastore } from '../../../datastore.entity.js';
import { BACKUPS, ReplicaSet } from '../../../replica-set.entity.js';
import type { PrimaryChange } from '../../../replica-set.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { EndpointsReconciler } from '../endpoints/endpoints.reconciler.js';
import { MemberServers } from '../members/member-servers.js';
import { MemberReconciler } from '../members/member.reconciler.js';
import { ServerPlans } from '../members/server-plans.js';
import { hostOf } from '../set-context.js';
import type { SetContext } from '../set-context.js';
import type { Step } from './next-step.js';
import { forkOf } from '../../../backups/log-history.js';

const SOON_MS = 50;

/** What the rows say of a member whose role has just changed. */
const AWAITING_NEW_ROLE = {
  status: 'STARTING',
  statusReason: null,
  isExpectedUp: false,
  isStreaming: false,
  lagMs: null,
  notReadySince: null,
} as const;

type StepOf<Name extends Step['do']> = Extract<Step, { do: Name }>;

/** Carries out one step, and decides nothing. */
@Injectable()
export class FailoverExecutor {
  constructor(
    private readonly ledger: Ledger,
    private readonly replicaSets: ReplicaSetStore,
    private readonly servers: MemberServers,
    private readonly member: MemberReconciler,
    private readonly endpoints: EndpointsReconciler,
    private readonly plans: ServerPlans,
  ) {}

  /** Resolves to an outcome if the run must end here, and otherwise to nothing. */
  async execute(
    context: SetContext,
    change: PrimaryChange,
    step: Exclude<Step, { do: 'rejoin' }>,
  ): Promise<Outcome | undefined> {
    const { primary } = context;
    switch (step.do) {
      case 'wait':
        return again(step.afterMs, step.reason);
      case 'store':
        return this.store(context, step.change);
      case 'fence':
        await this.servers.fence(primary);
        return undefined;
      case 'demote':
        return this.startServer(context, primary, this.plans.demoted(context));
      case 'startReplica':
        await this.member.reconcile(
          context,
          step.replica,
          this.plans.detached(context, step.replica),
        );
        return again(SOON_MS, 'The replica is being started.');
      case 'elect':
        return this.elect(context, change, step);
      case 'abandon':
        return this.abandon(context, change, step.reason);
      case 'promote': {
        const notYet = await this.startServer(context, primary, this.plans.of(context, primary));
        return notYet ?? this.store(context, step.next);
      }
      case 'reroute':
        if (await this.endpoints.route(context)) return this.store(context, step.next);
        return again(SOON_MS, 'Its proxy is being pointed at it.');
      case 'finish':
        return this.store(context, null);
    }
  }

  private async store({ run, set }: SetContext, change: PrimaryChange | null) {
    const isStored = await this.replicaSets.updatePrimaryChange(run, set, change);
    return isStored ? undefined : again(0, 'A request has come first.');
  }

  private async startServer(context: SetContext, member: Datastore, plan: ServerPlan) {
    const state = await this.member.reconcile(context, member, plan);
    return state.is === 'serving' ? undefined : again(SOON_MS, state.reason);
  }

  private async elect(context: SetContext, { cause }: PrimaryChange, step: StepOf<'elect'>) {
    const { run, primary } = context;
    const { candidate, diverged, isPrimaryDiverged, position } = step;
    const sinceMs = databaseNow().getTime();
    await run.write(async () => {
      await this.endElection(
        context,
        {
          primaryId: candidate.id,
          primaryChange: { cause, phase: 'promoting', sinceMs },
          isFailoverLossless: false,
        },
        position,
      );
      await this.replicaSets.updateMember(run, candidate, {
        ...AWAITING_NEW_ROLE,
        followsPrimary: true,
      });
      await this.replicaSets.updateMember(run, primary, AWAITING_NEW_ROLE);
      for (const member of isPrimaryDiverged ? [primary, ...diverged] : diverged) {
        const dataGeneration = member.dataGeneration + 1;
        await this.replicaSets.updateMember(run, member, { ...AWAITING_NEW_ROLE, dataGeneration });
      }
      const reason = isPrimaryDiverged ? 'The primary was fenced.' : 'The primary was demoted.';
      await this.replicaSets.recordEvent(candidate, cause, {
        former_primary_id: primary.id,
        reason,
      });
    });
    // The next run reads the rows anew, with the candidate as their primary.
    return again(0, 'It is becoming the primary.');
  }

  private async abandon(context: SetContext, { cause }: PrimaryChange, reason: string) {
    const { run, set, primary } = context;
    const { lagSamples, primaryMissedAt } = set;
    const { isLost } = hostOf(context, primary);
    await run.write(async () => {
      await this.endElection(context, {
        primaryChange: null,
        // One on a lost host cannot be started again, so a later failover needs the same evidence.
        ...(isLost && { lagSamples, primaryMissedAt }),
      });
      if (!isLost) await this.replicaSets.updateMember(run, primary, { isExpectedUp: false });
      await this.replicaSets.recordEvent(primary, `${cause}_abandoned`, { reason });
    });
    return again(0, `There was no ${cause}. ${reason}`);
  }

  /** @param position is how much of the log the next primary has, unless it has all. */
  private async endElection(
    { run, set }: SetContext,
    fields: Partial<ReplicaSet>,
    position?: number,
  ): Promise<void> {
    const { set: now } = await this.replicaSets.lock(set.id);
    await this.replicaSets.updateSet(run, now, {
      primaryMissedAt: null,
      lagSamples: [],
      ...forkOf(now, databaseNow().getTime(), position),
      ...fields,
    });
    if (archivesWal(set)) await this.ledger.request(BACKUPS, set);
  }
}
