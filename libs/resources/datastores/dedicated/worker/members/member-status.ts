import { Injectable } from '@nestjs/common';
import { databaseNow, MINUTE_MS, SECOND_MS } from '#platform';
import { Datastore } from '../../../datastore.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { EndpointAddresses } from '../endpoints/endpoint-addresses.js';
import { hostOf } from '../set-context.js';
import type { SetContext, Unfinished } from '../set-context.js';
import type { Serving } from './member.reconciler.js';

export const RETRY_FAILED_MS = 15 * SECOND_MS;
/** A copy, or a recovery after a crash, takes longer the more data there is. */
const START_DEADLINE = { minutes: 10, minutesPerGb: 1 };
const HOST_LOST = 'Its host is lost. It runs again if that returns.';

export const notReadyMsOf = (
  { notReadySince }: Datastore,
  nowMs = databaseNow().getTime(),
): number => (notReadySince ? nowMs - notReadySince.getTime() : 0);

/**
 * The member has just failed. Its container's end wakes the set's work, which must not retry at
 * once.
 */
export const isBackingOff = (member: Datastore): boolean =>
  member.status === 'FAILED' &&
  member.notReadySince !== null &&
  notReadyMsOf(member) < RETRY_FAILED_MS;

const startingStatusOf = ({ servedDataGeneration }: Datastore) =>
  servedDataGeneration === null ? 'CREATING' : 'STARTING';

/** Writes a member's status. No other code makes a dedicated server RUNNING. */
@Injectable()
export class MemberStatus {
  constructor(
    private readonly replicaSets: ReplicaSetStore,
    private readonly addresses: EndpointAddresses,
  ) {}

  async running(context: SetContext, member: Datastore, { containerId, reading }: Serving) {
    await this.addresses.publish(this.addresses.ofMember(context, member, 'server'));
    await this.replicaSets.updateMember(context.run, member, {
      status: 'RUNNING',
      statusReason: null,
      notReadySince: null,
      isExpectedUp: true,
      isCopying: false,
      copiedAt: null,
      containerId,
      serverVersion: reading.version,
      servedDataGeneration: member.dataGeneration,
      // The member's creation is complete, even while another keeps the set's work going.
      settledGeneration: Math.max(member.settledGeneration, 1),
    });
  }

  /** A member that has failed stays FAILED, with its reason, until it runs. Resolves to `[reason]`. */
  async starting(context: SetContext, member: Datastore, reason: string): Promise<Unfinished> {
    if (member.status === 'FAILED') return [reason];
    const minutes = START_DEADLINE.minutes + START_DEADLINE.minutesPerGb * context.set.storageGb;
    if (notReadyMsOf(member) > minutes * MINUTE_MS) {
      await this.failed(context, member, `It is not running after ${minutes} minutes. ${reason}`);
    } else {
      await this.replicaSets.updateMember(context.run, member, {
        status: startingStatusOf(member),
        statusReason: reason.trim(),
        notReadySince: member.notReadySince ?? databaseNow(),
      });
    }
    return [reason];
  }

  /** No deadline runs meanwhile, since the server may well be running. Resolves to the reason shown. */
  async unreachable(context: SetContext, member: Datastore, why?: string): Promise<string> {
    const { isLost } = hostOf(context, member);
    const statusReason = why ?? (isLost ? HOST_LOST : 'Its host is not answering.');
    await this.replicaSets.updateMember(context.run, member, {
      status: isLost ? 'FAILED' : startingStatusOf(member),
      statusReason,
      notReadySince: null,
      isStreaming: false,
      lagMs: null,
    });
    return statusReason;
  }

  failed({ run }: SetContext, member: Datastore, statusReason: string): Promise<void> {
    return this.replicaSets.updateMember(run, member, {
      status: 'FAILED',
      statusReason,
      notReadySince: databaseNow(),
      isStreaming: false,
      containerId: null,
    });
  }

  stopped({ run }: SetContext, member: Datastore): Promise<void> {
    return this.replicaSets.updateMember(run, member, {
      status: 'STOPPED',
      statusReason: null,
      notReadySince: null,
      containerId: null,
      isStreaming: false,
      lagMs: null,
    });
  }
}
