import { Injectable } from '@nestjs/common';
import type { ListedContainer } from '#drivers';
import { Placements } from '#resources/hosts';
import type { ClusterContext } from '../../cluster/worker/cluster-context.js';
import { ClusterRecorder } from '../../cluster/worker/cluster-recorder.js';
import { ClusterNode, isControl } from '../node.entity.js';
import { NodeDisks } from './node-disks.js';
import { findContainer, nodeContainerOf } from './node-owners.js';

const STARTED_AT_ONCE = 8;

/** Decides which of a cluster's stopped nodes may start now. */
@Injectable()
export class NodeAdmission {
  constructor(
    private readonly placements: Placements,
    private readonly disks: NodeDisks,
    private readonly recorder: ClusterRecorder,
  ) {}

  async nextToStart(
    context: ClusterContext,
    stopped: ClusterNode[],
    containers: ListedContainer[],
  ): Promise<ClusterNode[]> {
    // A quorum grows by one member at a time.
    const [, ...waiting] = context.nodes.filter((node) => isControl(node) && !node.hasJoined);
    const due: ClusterNode[] = [];
    for (const node of stopped) {
      if (waiting.includes(node) || due.length >= STARTED_AT_ONCE) continue;
      const isPaused = findContainer(containers, nodeContainerOf(node))?.phase === 'paused';
      if (!(await this.disks.mayStart(context, node, isPaused))) continue;
      if (await this.reserveCapacity(context, node)) due.push(node);
    }
    return due;
  }

  /** Resolves to false if the host has no capacity for the node. Its timeout then does not run. */
  private async reserveCapacity(context: ClusterContext, node: ClusterNode): Promise<boolean> {
    if (node.hasJoined || !(await this.placements.isWaiting(node.id))) return true;
    const constraints = { on: context.cluster.hostId };
    const { obstacle } = await context.run.write(() => this.placements.move(node.id, constraints));
    if (!obstacle) return true;
    context.messages.push(`${node.name} waits. ${obstacle}`);
    await this.recorder.updateNode(context, node, { since: new Date() });
    return false;
  }
}
