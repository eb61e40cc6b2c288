import { Injectable } from '@nestjs/common';
import { Containers, DockerVolumes, Engine, nameOf } from '#drivers';
import type { ListedContainer } from '#drivers';
import { Database } from '#platform';
import { awaitAll } from '#reconcile';
import { ClusterNode } from '../node.entity.js';
import { proxyOf } from '../../cluster/worker/api-proxy.js';
import { nodeContainerOf, diskOf, sandboxOf, isContainerOfNode } from './node-owners.js';
import type { ClusterContext } from '../../cluster/worker/cluster-context.js';

/** Removes the containers and disks that a cluster no longer wants. */
@Injectable()
export class NodeRemover {
  constructor(
    private readonly db: Database,
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly volumes: DockerVolumes,
  ) {}

  /**
   * Resolves to false if there were containers to remove. A leaving node's disk and row are removed
   * in a later run, which finds no container of that node.
   */
  async removeUnwanted(context: ClusterContext, containers: ListedContainer[]): Promise<boolean> {
    const remaining = context.nodes.filter(({ phase }) => phase !== 'leaving');
    const wanted = [
      proxyOf(context),
      ...remaining.map(nodeContainerOf),
      ...remaining.map(sandboxOf),
    ];
    const unwanted = containers.filter(
      ({ owner }) => !wanted.some(({ kind }) => kind === owner.kind),
    );
    await awaitAll(unwanted.map((container) => this.removeContainer(container, remaining)));
    if (unwanted.length > 0) return false;

    for (const node of context.nodes.filter(({ phase }) => phase === 'leaving'))
      await this.deleteNode(context, node);
    context.nodes = remaining;
    return true;
  }

  /** Resolves to true once the host has nothing left of the cluster. */
  async removeAll(id: string): Promise<boolean> {
    if (await this.engine.isLost()) return true;
    if (!(await this.containers.removeAllOf(id))) return false;
    const disks = (await this.volumes.listOwners()).filter((owner) => owner.id === id);
    await awaitAll(disks.map((disk) => this.volumes.remove(nameOf(disk))));
    return true;
  }

  /** A node that is being upgraded keeps its disk, so its old container is shut down cleanly. */
  private async removeContainer({ id, owner, phase }: ListedContainer, remaining: ClusterNode[]) {
    const isUpgraded = remaining.some((node) => isContainerOfNode(node, owner));
    if (phase === 'running' && isUpgraded) await this.containers.stop(id);
    await this.containers.remove(id);
  }

  private async deleteNode({ run }: ClusterContext, node: ClusterNode): Promise<void> {
    await this.volumes.remove(nameOf(diskOf(node)));
    await run.write(() => this.db.unscoped(ClusterNode).delete(node.id));
  }
}
