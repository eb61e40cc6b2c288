import { Injectable } from '@nestjs/common';
import { Containers, DockerVolumes, Engine, nameOf } from '#drivers';
import type { ListedContainer } from '#drivers';
import { Database } from '#platform';
import { sideBySide } from '#reconcile';
import { ClusterNode } from '../node.entity.js';
import { frontOf } from '../../cluster/worker/api-proxy.js';
import { boxOf, diskOf, holderOf, isBoxOf } from './node-owners.js';
import type { Site } from '../../cluster/worker/cluster-context.js';

/** Takes off the host what a cluster no longer wants. */
@Injectable()
export class Removals {
  constructor(
    private readonly db: Database,
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly volumes: DockerVolumes,
  ) {}

  /** False if there were containers to remove. A node's row goes once a turn finds none of its own. */
  async clear(site: Site, found: ListedContainer[]): Promise<boolean> {
    const living = site.nodes.filter(({ phase }) => phase !== 'leaving');
    const wanted = [frontOf(site), ...living.map(boxOf), ...living.map(holderOf)];
    const strays = found.filter(({ owner }) => !wanted.some(({ kind }) => kind === owner.kind));
    await sideBySide(strays.map((stray) => this.removeStray(stray, living)));
    if (strays.length > 0) return false;

    for (const node of site.nodes.filter((it) => !living.includes(it))) await this.drop(site, node);
    site.nodes = living;
    return true;
  }

  /** True once the host has nothing of the cluster. */
  async removeAll(id: string): Promise<boolean> {
    if (await this.engine.isLost()) return true;
    if (!(await this.containers.removeAllOf(id))) return false;
    const disks = (await this.volumes.listOwners()).filter((owner) => owner.id === id);
    await sideBySide(disks.map((disk) => this.volumes.remove(nameOf(disk))));
    return true;
  }

  /** A node that is being upgraded keeps its disk, so its old container is shut down cleanly. */
  private async removeStray({ id, owner, phase }: ListedContainer, living: ClusterNode[]) {
    const isUpgraded = living.some((node) => isBoxOf(node, owner));
    if (phase === 'running' && isUpgraded) await this.containers.stop(id);
    await this.containers.remove(id);
  }

  private async drop({ run }: Site, node: ClusterNode): Promise<void> {
    await this.volumes.remove(nameOf(diskOf(node)));
    await run.write(() => this.db.unscoped(ClusterNode).delete(node.id));
  }
}
