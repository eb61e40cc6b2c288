import { Injectable } from '@nestjs/common';
import { hasApplied } from '#drivers';
import { databaseNow } from '#platform';
import type { PrimaryChange } from '../../../replica-set.entity.js';
import { MemberServers } from '../members/member-servers.js';
import { ServerPlans } from '../members/server-plans.js';
import { hostOf, replicasOf } from '../set-context.js';
import type { SetContext } from '../set-context.js';
import type { Observation } from './next-step.js';

/** Gathers what `nextFailoverStep` decides on. It changes nothing, and asks only what the phase needs. */
@Injectable()
export class FailoverObserver {
  constructor(
    private readonly servers: MemberServers,
    private readonly plans: ServerPlans,
  ) {}

  async observe(
    context: SetContext,
    change: Pick<PrimaryChange, 'cause' | 'phase'>,
  ): Promise<Observation> {
    const { set, primary, members, deletedReplicas } = context;
    const isChoosing = change.phase === 'fencing' || change.phase === 'electing';
    const isSwitchover = change.cause === 'switchover';
    // The primary comes first. What replicas report counts only once it can write no more.
    const isFenced = isChoosing && !isSwitchover && (await this.servers.isFenced(primary));
    const finalPosition =
      isChoosing && isSwitchover ? await this.finalPositionOf(context) : undefined;
    const replicas = await Promise.all(
      replicasOf(context).map(async (datastore) => ({
        datastore,
        host: hostOf(context, datastore),
        reading: change.phase === 'electing' ? await this.servers.read(datastore) : undefined,
      })),
    );
    const peer = [...members, ...deletedReplicas].find(
      (member) =>
        member.hostId !== primary.hostId &&
        !member.awaitsCapacity &&
        hostOf(context, member).isAway,
    );
    const isServing = primary.status === 'RUNNING';
    return {
      nowMs: databaseNow().getTime(),
      set,
      primary: { host: hostOf(context, primary), isFenced, finalPosition, isServing },
      replicas,
      unreachablePeer: peer?.name,
    };
  }

  /** Undefined unless the primary runs with the plan that demotes it. */
  private async finalPositionOf(context: SetContext): Promise<number | undefined> {
    const report = await this.servers.probe(context.primary);
    const isDemoted = report && hasApplied(report, this.plans.demoted(context));
    return isDemoted && report.reading?.isWritable === false ? report.reading.applied : undefined;
  }
}
