import { Injectable } from '@nestjs/common';
import { Containers } from '#drivers';
import { Ledger } from '#reconcile';
import { Placements } from '#resources/hosts';
import type { PlacementConstraints } from '#resources/hosts';
import { ManagedVolumes } from '#resources/volumes';
import { Datastore, hasCurrentData } from '../../../datastore.entity.js';
import { proxyPlacementOf } from '../../../replica-set.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { hostIdOf } from '../../host-id.js';
import { hostOf, onHostOf, replicasOf } from '../set-context.js';
import type { SetContext } from '../set-context.js';
import { discardedDataOf, isChosenForItsData } from './replica-data.js';

/** The replica to switch over to, if the primary's host is being drained. */
export function switchoverTargetForDrain(context: SetContext): Datastore | undefined {
  if (!hostOf(context, context.primary).isLeaving) return undefined;
  return replicasOf(context).find(
    (replica) =>
      replica.isStreaming &&
      hasCurrentData(replica) &&
      !replica.promotedToSetId &&
      !hostOf(context, replica).isLeaving,
  );
}

/** Moves to another host what holds no data, or only a copy. */
@Injectable()
export class MemberMover {
  constructor(
    private readonly ledger: Ledger,
    private readonly containers: Containers,
    private readonly placements: Placements,
    private readonly volumes: ManagedVolumes,
    private readonly replicaSets: ReplicaSetStore,
  ) {}

  /** For members that no host had the capacity for. True if one has been given a host. */
  async placeWaiting(context: SetContext): Promise<boolean> {
    for (const member of context.members.filter(({ awaitsCapacity }) => awaitsCapacity)) {
      const obstacle = await this.move(context, member, {});
      if (!obstacle) return true;
      await this.replicaSets.updateMember(context.run, member, { statusReason: obstacle });
    }
    return false;
  }

  /** The proxy keeps its private address and its ports, so its old containers must be gone first. */
  async moveProxyToPrimary({ run, set, primary }: SetContext): Promise<void> {
    if (!(await onHostOf(set, () => this.containers.removeAllOf(set.id)))) return;
    const hostId = hostIdOf(primary);
    await run.write(async () => {
      await this.replicaSets.lock(set.id);
      await this.replicaSets.updateSet(run, set, { hostId });
      if (set.proxy) await this.placements.assign(proxyPlacementOf(set.id, set), hostId);
      else await this.ledger.setHost(hostId, set.id);
    });
  }

  /**
   * True if a replica is to be copied anew on another host. One on a lost host waits for that host
   * rather than join another member. One on a host that is drained goes only while the others stream.
   */
  async moveReplica(context: SetContext): Promise<boolean> {
    const replicas = replicasOf(context).filter(({ awaitsCapacity }) => !awaitsCapacity);
    for (const replica of replicas.filter(({ promotedToSetId }) => !promotedToSetId)) {
      const { isLost, isLeaving } = hostOf(context, replica);
      const doOthersStream = replicas.every((other) => other === replica || other.isStreaming);
      if (!isLeaving || !(isLost || doOthersStream)) continue;
      const obstacle = await this.move(context, replica, { mustBeApart: isLost });
      if (!obstacle) return true;
    }
    return false;
  }

  /** Resolves to why it cannot move. Its volume's worker removes what it leaves on its former host. */
  private async move(context: SetContext, member: Datastore, constraints: PlacementConstraints) {
    const { run, set, network } = context;
    const disk = { sizeGb: set.storageGb, kmsKeyId: set.kmsKeyId };
    const unfit = await this.volumes.unfitFor(disk, hostIdOf(member));
    return run.write(async () => {
      if (isChosenForItsData(await this.replicaSets.lock(set.id), member))
        return 'A request has come first.';
      const all = { ...constraints, unfit, on: network.hostId };
      const { hostId, obstacle } = await this.placements.move(member.id, all);
      if (obstacle) return obstacle;
      await this.volumes.recreateOn(hostId, member.id);
      await this.replicaSets.updateMember(run, member, {
        hostId,
        awaitsCapacity: false,
        statusReason: null,
      });
      if (member.servedDataGeneration === null) return undefined;

      await this.replicaSets.updateSet(run, set, { isFailoverLossless: false });
      const discarded = { ...discardedDataOf(member), notReadySince: null, containerId: null };
      await this.replicaSets.updateMember(run, member, discarded);
      await this.replicaSets.recordEvent(member, 'rebuilding', {
        reason: 'It has moved to another host.',
      });
      return undefined;
    });
  }
}
