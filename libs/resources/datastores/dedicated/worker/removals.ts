import { Injectable } from '@nestjs/common';
import { Containers } from '#drivers';
import { blocked } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { HostPorts, Placements } from '#resources/hosts';
import { ManagedVolumes } from '#resources/volumes';
import { Addresses } from '#resources/vpcs';
import type { Datastore } from '../../datastore.entity.js';
import type { ReplicaSetRows } from '../../worker/backend.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { at } from './scene.js';
import { WalArchive } from './wal-archive.js';

const SOON_MS = 100;

/** Removes what is deleted. A row goes only after its containers and its volume have. */
@Injectable()
export class Removals {
  constructor(
    private readonly containers: Containers,
    private readonly volumes: ManagedVolumes,
    private readonly addresses: Addresses,
    private readonly hostPorts: HostPorts,
    private readonly placements: Placements,
    private readonly archive: WalArchive,
    private readonly replicaSets: ReplicaSetStore,
  ) {}

  /** True once it is gone. */
  async removeReplica(run: Run, datastore: Datastore): Promise<boolean> {
    if (!(await this.clear(run, datastore))) return false;
    await run.write(async () => {
      await this.release(datastore.id);
      await this.replicaSets.drop(datastore);
    });
    return true;
  }

  async dissolve(run: Run, group: ReplicaSetRows): Promise<Outcome> {
    const { set, members } = group;
    const cleared = [await at(set, () => this.containers.removeAllOf(set.id))];
    for (const datastore of members) cleared.push(await this.clear(run, datastore));
    if (cleared.includes(false)) return blocked(SOON_MS, 'It is being deleted.');
    await this.archive.discard(run, set);
    return this.replicaSets.dissolve(group, async () => {
      for (const { id } of [set, ...members]) await this.release(id);
    });
  }

  private async clear(run: Run, datastore: Datastore): Promise<boolean> {
    if (!(await at(datastore, () => this.containers.removeAllOf(datastore.id)))) return false;
    const volume = await this.volumes.heldBy(datastore.id);
    if (volume && volume.wanted !== 'deleted') await run.write(() => this.volumes.discard(volume));
    return !volume;
  }

  private async release(holderId: string): Promise<void> {
    await this.addresses.release(holderId);
    await this.hostPorts.release(holderId);
    await this.placements.release(holderId);
  }
}
