import { Injectable } from '@nestjs/common';
import type { ClusterView } from '#drivers';
import { ApiError, Database } from '#platform';
import { ClusterBackups } from '../../backups/worker/cluster-backups.js';
import { latestOf } from '../../cluster/releases.js';
import { removedNodesOf } from '../../cluster/worker/cluster-context.js';
import type { ApiConnection, ClusterContext } from '../../cluster/worker/cluster-context.js';
import { ClusterRecorder } from '../../cluster/worker/cluster-recorder.js';
import { NodeGroup } from '../../node-groups/node-group.entity.js';
import { NodeCreator } from '../node-creator.js';
import type { LockedCluster } from '../node-creator.js';
import { ClusterNode, isControl, isStaying } from '../node.entity.js';

/** A pod that cannot be evicted counts as this many that can. */
const UNEVICTABLE_WEIGHT = 1000;

/** How much work the removal of a node would disturb. A node that is not ready costs the least. */
function removalCostOf({ name, isReady }: ClusterNode, view: ClusterView): number {
  const isProtected = view.nodes.some((node) => node.name === name && node.isScaleDownDisabled);
  if (isProtected) return Number.MAX_SAFE_INTEGER;
  if (!isReady) return -1;
  return view.work
    .filter(({ node }) => node === name)
    .reduce((sum, { evictionBlocker }) => sum + (evictionBlocker ? UNEVICTABLE_WEIGHT : 1), 0);
}

/** Keeps each node group, and the control plane, at its number of nodes. */
@Injectable()
export class NodeCounts {
  constructor(
    private readonly db: Database,
    private readonly nodeCreator: NodeCreator,
    private readonly backups: ClusterBackups,
    private readonly recorder: ClusterRecorder,
  ) {}

  /**
   * Adds one control node in a run, and only once the cluster's API no longer lists the old one.
   */
  async replaceMissingControl(context: ClusterContext, connection?: ApiConnection): Promise<void> {
    const { cluster } = context;
    const controls = context.nodes.filter(isControl);
    const freeAddress = cluster.controlAddresses.find(
      (address) => !controls.some((node) => node.address === address),
    );
    if (!freeAddress) return;
    context.messages.push('A control node is being replaced.');

    const backup = await this.backups.restoreSourceOf(context);
    let address = freeAddress;
    let origin: ClusterNode['origin'];
    if (controls.some((node) => node.hasJoined || node.origin !== 'join')) {
      if (!connection || removedNodesOf(context, connection).length > 0) return;
      origin = 'join';
    } else if (backup) {
      origin = 'restore';
      address = backup.address;
    } else {
      // A cluster that has been up is never started again with an empty state.
      if (cluster.settledNodesRevision > 0) return;
      origin = 'found';
    }

    // A failed upgrade may have left the state on a later version than the cluster's.
    const sources = backup ? [backup, ...controls] : controls;
    const version = latestOf(cluster.version, ...sources.map((source) => source.version));
    const fields = { cause: 'repair', origin, version } as const;
    await this.addNodes(context, async (locked) => [
      await this.nodeCreator.addControl(locked, address, fields),
    ]);
  }

  /** Also deletes the row of a deleted group, once the group has no nodes. */
  async resizeGroups(context: ClusterContext, connection: ApiConnection): Promise<void> {
    for (const group of context.groups) {
      const nodes = context.nodes.filter(({ groupId }) => groupId === group.id);
      const excess = nodes.filter(isStaying).length - group.desiredSize;
      if (excess > 0) {
        await this.shrink(context, connection, group);
      } else if (excess < 0) {
        context.messages.push(`${group.name} lacks ${-excess} of its nodes.`);
        await this.addNodes(context, async (locked) =>
          this.nodeCreator.addMissingWorkers(locked, await this.reload(group), 'repair'),
        );
      } else if (group.deletedAt && nodes.length === 0) {
        await context.run.write(() => this.db.unscoped(NodeGroup).delete(group.id));
      }
    }
  }

  /**
   * Drains the nodes with the least work. The size is read again, since a user may have changed it.
   */
  private async shrink(
    context: ClusterContext,
    { view }: ApiConnection,
    group: NodeGroup,
  ): Promise<void> {
    const staying = context.nodes.filter((node) => node.groupId === group.id && isStaying(node));
    const excess = Math.max(staying.length - (await this.reload(group)).desiredSize, 0);
    staying.sort((a, b) => removalCostOf(a, view) - removalCostOf(b, view) || b.number - a.number);
    for (const node of staying.slice(0, excess)) {
      await this.recorder.setNodePhase(context, node, 'draining', 'user');
    }
  }

  private reload({ id }: NodeGroup): Promise<NodeGroup> {
    return this.db.unscoped(NodeGroup).findOneByOrFail({ id });
  }

  /** A refusal, such as by the quota, becomes a status message. */
  private async addNodes(
    context: ClusterContext,
    add: (locked: LockedCluster) => Promise<ClusterNode[]>,
  ) {
    const { run, cluster } = context;
    try {
      const added = await run.write(async () =>
        add(await this.nodeCreator.lockCluster(cluster.id)),
      );
      context.nodes.push(...added);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      context.messages.push(error.message);
    }
  }
}
