import { Injectable } from '@nestjs/common';
import { DatabaseServers, nameOf } from '#drivers';
import { currentContext, databaseNow, log, messageOf, Outage } from '#platform';
import { again } from '#reconcile';
import type { Outcome } from '#reconcile';
import { hasCurrentData } from '../../../datastore.entity.js';
import type { Datastore } from '../../../datastore.entity.js';
import { OWNERS } from '../endpoints/endpoint-addresses.js';
import { EndpointsReconciler } from '../endpoints/endpoints.reconciler.js';
import { MemberServers } from '../members/member-servers.js';
import { isBackingOff, MemberStatus } from '../members/member-status.js';
import { MemberReconciler } from '../members/member.reconciler.js';
import { ServerPlans } from '../members/server-plans.js';
import { addressOf, hostOf, onHostOf } from '../set-context.js';
import type { SetContext } from '../set-context.js';
import { ElectionRecords } from './election-records.js';
import { nextElectionStep } from './next-election-step.js';
import type { ElectionStep, ObservedMember } from './next-election-step.js';

const SOON_MS = 50;

/** Follows the elections of a set's members: observe, decide, execute. The rules are in `next-election-step.ts`. */
@Injectable()
export class Elections {
  constructor(
    private readonly databaseServers: DatabaseServers,
    private readonly servers: MemberServers,
    private readonly member: MemberReconciler,
    private readonly status: MemberStatus,
    private readonly plans: ServerPlans,
    private readonly endpoints: EndpointsReconciler,
    private readonly records: ElectionRecords,
  ) {}

  /** Resolves to nothing if the everyday work may go on, which also reports a set without a primary. */
  async follow(context: SetContext): Promise<Outcome | undefined> {
    const { set, primary } = context;
    if (primary.servedDataGeneration === null) return undefined;
    const members = await Promise.all(context.members.map((it) => this.observe(context, it)));
    const step = nextElectionStep({
      nowMs: databaseNow().getTime(),
      primaryId: primary.id,
      change: set.primaryChange,
      members,
    });
    if (step.do === 'serve') return undefined;
    if (step.do !== 'awaitElection') {
      log.info({ set_id: set.id, ...set.primaryChange, step: step.do }, 'changing primary');
      await this.execute(context, step);
      return again(0, 'Its primary is changing.');
    }

    if (step.candidate) await this.tryCommand(step.candidate, 'step_up');
    // The everyday work sees to the primary, and to the others only once that serves. They may need their plan to elect it.
    for (const { datastore, reading } of members) {
      if (set.primaryChange ? !reading : datastore !== primary)
        await this.start(context, datastore);
    }
    return set.primaryChange ? again(SOON_MS, 'Its members are electing a primary.') : undefined;
  }

  private async execute(
    context: SetContext,
    step: Exclude<ElectionStep, { do: 'serve' | 'awaitElection' }>,
  ): Promise<void> {
    switch (step.do) {
      case 'record':
        return this.records.recordWinner(context, step.winner);
      case 'store':
        return this.records.store(context, step.change);
      case 'abandon':
        return this.records.recordAbandoned(context, step.reason);
      case 'takeOver':
        return this.records.recordTakeOver(context, step.target, step.givenUp);
      case 'stepDown':
        return this.stepDown(context, step.target, step.bystanders);
      case 'shrink':
        return this.shrink(context, step.survivors);
    }
  }

  /** The proxy lets go of the primary first, so that a driver's one retry of a write waits for the next. */
  private async stepDown(
    context: SetContext,
    target: Datastore,
    bystanders: Datastore[],
  ): Promise<void> {
    await Promise.all(bystanders.map((member) => this.tryCommand(member, 'stand_aside')));
    await this.route(context);
    const refusal = await this.tryCommand(context.primary, 'step_down', addressOf(target));
    if (refusal) await this.records.recordAbandoned(context, refusal);
  }

  /** What was given up may still run, and must get no client before the survivors have a primary too. */
  private async shrink(context: SetContext, survivors: [Datastore, ...Datastore[]]): Promise<void> {
    await this.route(context);
    for (const member of context.members) {
      if (!hasCurrentData(member) && !hostOf(context, member).isAway)
        await this.servers.fence(member);
    }
    await this.command(survivors[0], 'keep_only', ...survivors.map(addressOf));
  }

  private async route(context: SetContext): Promise<void> {
    if (!hostOf(context, context.set).isAway) await this.endpoints.route(context);
  }

  private async start(context: SetContext, member: Datastore): Promise<void> {
    if (!hasCurrentData(member) || isBackingOff(member) || hostOf(context, member).isAway) return;
    const server = await this.member.reconcile(context, member, this.plans.of(context, member));
    if (server.is === 'waiting') {
      await this.status.starting(context, member, server.reason);
    } else if (server.is !== 'serving') {
      await this.status.failed(context, member, `It would not start: ${server.reason}`);
    }
  }

  private async observe(context: SetContext, datastore: Datastore): Promise<ObservedMember> {
    const { isAway, isLost } = hostOf(context, datastore);
    const silent = { datastore, isOnLostHost: isLost };
    if (isAway || datastore.awaitsCapacity) return silent;
    try {
      const container = nameOf(OWNERS.server(datastore));
      const report = await onHostOf(datastore, () => this.databaseServers.poll(container));
      const isCurrent = report?.dataGeneration === datastore.dataGeneration;
      return isCurrent ? { ...silent, reading: report.reading } : silent;
    } catch (error) {
      // The members on other hosts must be heard all the same.
      if (error instanceof Outage) return silent;
      throw error;
    }
  }

  private command(member: Datastore, ...words: string[]) {
    const container = nameOf(OWNERS.server(member));
    return onHostOf(member, () => this.databaseServers.command(container, ...words));
  }

  /** For what the members may refuse, since they decide for themselves. Resolves to that refusal. */
  private async tryCommand(member: Datastore, ...words: string[]): Promise<string | undefined> {
    try {
      await this.command(member, ...words);
      return undefined;
    } catch (error) {
      if (error instanceof Outage || currentContext().signal?.aborted) throw error;
      log.info(
        { id: member.id, reason: messageOf(error) },
        'a member has refused a step of an election',
      );
      return messageOf(error);
    }
  }
}
