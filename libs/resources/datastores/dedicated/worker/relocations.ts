import { Injectable } from '@nestjs/common';
import { Containers } from '#drivers';
import { Ledger } from '#reconcile';
import { Placements } from '#resources/hosts';
import type { PlacementConstraints } from '#resources/hosts';
import { ManagedVolumes } from '#resources/volumes';
import { hasCurrentData } from '../../datastore.entity.js';
import type { Datastore } from '../../datastore.entity.js';
import { proxyPlacementOf } from '../../replica-set.entity.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { at, hostOf, replicasOf } from './scene.js';
import type { Scene } from './scene.js';

/** Moves to another host what holds no data, or only a copy. Each is true if it has moved something. */
@Injectable()
export class Relocations {
  constructor(
    private readonly ledger: Ledger,
    private readonly containers: Containers,
    private readonly placements: Placements,
    private readonly volumes: ManagedVolumes,
    private readonly replicaSets: ReplicaSetStore,
  ) {}

  /** For the servers that fitted nowhere when they were asked for. */
  async findRoom(scene: Scene): Promise<boolean> {
    for (const datastore of scene.members.filter(({ awaitsRoom }) => awaitsRoom)) {
      const obstacle = await this.move(scene, datastore, {});
      if (!obstacle) return true;
      await this.replicaSets.record(scene.run, datastore, { statusReason: obstacle });
    }
    return false;
  }

  /** It keeps its private address and its ports. It goes only if it must, and then to the primary. */
  async moveFront(scene: Scene): Promise<boolean> {
    const { run, set, primary } = scene;
    const { hostId } = primary;
    const mustGo = hostOf(scene, set).isLeaving === true || primary.servedDataGeneration === null;
    if (!hostId || hostId === set.hostId || !mustGo || hostOf(scene, primary).isLeaving)
      return false;
    if (!(await at(set, () => this.containers.removeAllOf(set.id)))) return true;
    await run.write(async () => {
      await this.replicaSets.lock(set.id);
      await this.replicaSets.note(run, set, { hostId });
      if (set.proxy) await this.placements.put(proxyPlacementOf(set.id, set), hostId);
      else await this.ledger.moveTo(hostId, set.id);
    });
    return true;
  }

  /**
   * A replica is copied anew elsewhere. One of a lost host waits for that host rather than join
   * another of the set, and one that is being drained goes only while all the others stream.
   */
  async moveReplica(scene: Scene): Promise<boolean> {
    const replicas = replicasOf(scene).filter(({ awaitsRoom }) => !awaitsRoom);
    for (const datastore of replicas.filter(({ leavingFor }) => !leavingFor)) {
      const { isLost, isLeaving } = hostOf(scene, datastore);
      const isSpare = replicas.every((it) => it === datastore || it.isStreaming);
      if (!isLeaving || !(isLost === true || isSpare)) continue;
      if (!(await this.move(scene, datastore, { mustBeApart: isLost }))) return true;
    }
    return false;
  }

  /** The replica to switch over to, if the primary's host is being drained. */
  heirOfDrained(scene: Scene): Datastore | undefined {
    if (!hostOf(scene, scene.primary).isLeaving) return undefined;
    return replicasOf(scene).find(
      (it) =>
        it.isStreaming && hasCurrentData(it) && !it.leavingFor && !hostOf(scene, it).isLeaving,
    );
  }

  /** Resolves to why it cannot. Its volume's worker removes what it leaves on its former host. */
  private async move(
    scene: Scene,
    datastore: Datastore,
    terms: PlacementConstraints,
  ): Promise<string | undefined> {
    const { run, set, network } = scene;
    const disk = { sizeGb: set.storageGb, kmsKeyId: set.kmsKeyId };
    const unfit = await this.volumes.unfitFor(disk, datastore.hostId ?? undefined);
    return run.write(async () => {
      const { set: now, members } = await this.replicaSets.lock(set.id);
      // A request may just have chosen it for its data.
      if (now.handover || members.some((it) => it.id === datastore.id && it.leavingFor)) {
        return 'A request has come first.';
      }
      const all = { ...terms, unfit, on: network.hostId };
      const { hostId, obstacle } = await this.placements.move(datastore.id, all);
      if (obstacle) return obstacle;
      await this.volumes.remakeOn(hostId, datastore.id);
      await this.replicaSets.record(run, datastore, {
        hostId,
        awaitsRoom: false,
        statusReason: null,
      });
      if (datastore.servedDataGeneration === null) return undefined;
      await this.replicaSets.note(run, set, { isCovered: false });
      await this.replicaSets.record(run, datastore, {
        dataGeneration: datastore.dataGeneration + 1,
        status: 'STARTING',
        unwellSince: null,
        containerId: null,
        isExpectedUp: false,
        isStreaming: false,
        appliedPosition: null,
      });
      await this.replicaSets.event(datastore, 'rebuilding', {
        reason: 'It has moved to another host.',
      });
      return undefined;
    });
  }
}
