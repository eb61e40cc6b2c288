import { Injectable } from '@nestjs/common';
import { Engine } from '#drivers';
import { electsItsPrimary } from '#engines';
import { databaseNow, log } from '#platform';
import { again } from '#reconcile';
import type { Outcome } from '#reconcile';
import { Datastore } from '../../../datastore.entity.js';
import { isChoosingPrimary, isPausedForUpgrade } from '../../../replica-set.entity.js';
import type { PrimaryChange } from '../../../replica-set.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { Elections } from '../elections/elections.js';
import { NO_PRIMARY } from '../elections/next-election-step.js';
import { hostOf, onHostOf } from '../set-context.js';
import type { SetContext } from '../set-context.js';
import { FailoverExecutor } from './failover-executor.js';
import { FailoverObserver } from './failover-observer.js';
import { nextFailoverStep, obstacleToFailover } from './next-step.js';

/** More than the longest way through the phases that one run can take. */
const MAX_STEPS = 8;

const membershipOf = (members: Datastore[]) =>
  members
    .flatMap(({ id, deletedAt, promotedToSetId }) => (deletedAt ? [] : [id, promotedToSetId]))
    .join();

/** Changes which member is the primary: observe, decide, execute. The rules are in `next-step.ts`. */
@Injectable()
export class Failover {
  constructor(
    private readonly engine: Engine,
    private readonly replicaSets: ReplicaSetStore,
    private readonly observer: FailoverObserver,
    private readonly executor: FailoverExecutor,
    private readonly elections: Elections,
  ) {}

  /** Where the members choose their primary themselves, the rows must learn of that before anything else is done. */
  async followElections(context: SetContext): Promise<Outcome | undefined> {
    return electsItsPrimary(context.set) ? this.elections.follow(context) : undefined;
  }

  /**
   * Begins a failover, or with a target a switchover, unless a request has just changed the set.
   * @param alsoWrite runs in the transaction that begins it.
   */
  async begin(
    context: SetContext,
    target?: Datastore,
    alsoWrite?: () => Promise<void>,
  ): Promise<Outcome> {
    const { run, set, members } = context;
    const primaryChange: PrimaryChange = {
      cause: target ? 'switchover' : 'failover',
      phase: 'fencing',
      targetId: target?.id,
      sinceMs: databaseNow().getTime(),
    };
    const primaryMissedAt = target ? null : (set.primaryMissedAt ?? databaseNow());
    const isBegun = await run.write(async () => {
      const now = await this.replicaSets.lock(set.id);
      const isSame = membershipOf(now.members) === membershipOf(members);
      if (isChoosingPrimary(now.set) || now.set.isStopped || !isSame) return false;
      if (isPausedForUpgrade(now.set)) return false;
      await alsoWrite?.();
      await this.replicaSets.updateSet(run, set, { primaryChange, primaryMissedAt });
      return true;
    });
    const outcome = isBegun ? await this.advance(context) : undefined;
    return outcome ?? again(0, 'A request has come first.');
  }

  /** Takes the steps that need no waiting. Resolves to nothing once the everyday work may go on. */
  async advance(context: SetContext): Promise<Outcome | undefined> {
    const { set } = context;
    if (electsItsPrimary(set)) return again(0, 'Its primary is changing.');
    if (set.primaryChange?.cause === 'failover' && isChoosingPrimary(set))
      await this.clearTheWay(context);

    for (let taken = 0; taken < MAX_STEPS; taken++) {
      const change = set.primaryChange;
      if (!change) return undefined;
      const step = nextFailoverStep(change, await this.observer.observe(context, change));
      if (step.do === 'rejoin') return undefined;
      if (step.do !== 'wait')
        log.info({ set_id: set.id, ...change, step: step.do }, 'changing primary');
      const outcome = await this.executor.execute(context, change, step);
      if (outcome) return outcome;
    }
    return again(0, 'It is being fenced.');
  }

  /** Why a primary whose host is lost cannot be replaced just now. */
  async obstacle(context: SetContext): Promise<string | undefined> {
    if (electsItsPrimary(context.set)) return NO_PRIMARY;
    const asIfElecting = { cause: 'failover', phase: 'electing' } as const;
    return obstacleToFailover(await this.observer.observe(context, asIfElecting));
  }

  /** Stops reporting the primary as RUNNING, and has other work leave the engines free for a moment. */
  private async clearTheWay(context: SetContext): Promise<void> {
    const { run, set, primary, members } = context;
    for (const part of [set, ...members].filter((it) => !hostOf(context, it).isAway)) {
      await onHostOf(part, () => this.engine.holdRoutineChanges());
    }
    await this.replicaSets.updateMember(run, primary, { status: 'STARTING', statusReason: null });
  }
}
