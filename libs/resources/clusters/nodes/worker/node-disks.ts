import { Injectable } from '@nestjs/common';
import { workKindOf } from '#drivers';
import type { Owner } from '#drivers';
import { Database, Handles } from '#platform';
import { History } from '#resources/history';
import { DiskPressure, STOP_DISK_WRITER } from '#resources/limits';
import { CLUSTER, Cluster } from '../../cluster/cluster.entity.js';
import type { ClusterContext } from '../../cluster/worker/cluster-context.js';
import { ClusterRecorder } from '../../cluster/worker/cluster-recorder.js';
import { ClusterNode } from '../node.entity.js';
import { isContainerOfNode } from './node-owners.js';

/**
 * Keeps down a node that was filling its host's disk, until that disk has room. The node may
 * time out meanwhile, and is then replaced like any other, which frees its disk.
 */
@Injectable()
export class NodeDisks {
  constructor(
    private readonly db: Database,
    private readonly history: History,
    private readonly pressure: DiskPressure,
    private readonly recorder: ClusterRecorder,
  ) {}

  @Handles(STOP_DISK_WRITER)
  async recordStop(owner: Owner, reason: string): Promise<boolean> {
    if (workKindOf(owner) !== CLUSTER.name) return false;
    const cluster = await this.db.unscoped(Cluster).findOneBy({ id: owner.id });
    const nodes = await this.db.unscoped(ClusterNode).findBy({ clusterId: owner.id });
    const node = nodes.find((it) => isContainerOfNode(it, owner));
    if (!cluster || !node) return false;
    await this.db.unscoped(ClusterNode).update(node.id, { diskStopReason: reason });
    const details = { name: cluster.name, node: node.name, reason };
    await this.history.event('cluster.disk_limit_reached', cluster, details);
    return true;
  }

  /** @param isPaused may mean that the node is being stopped, and that this is not recorded yet. */
  async mayStart(context: ClusterContext, node: ClusterNode, isPaused: boolean): Promise<boolean> {
    // The node may have been stopped since this run read its row.
    const { diskStopReason } = await this.db.unscoped(ClusterNode).findOneByOrFail({ id: node.id });
    node.diskStopReason = diskStopReason;
    if (!diskStopReason) return !isPaused || this.pressure.hasAmpleRoom();
    if (!(await this.pressure.hasAmpleRoom())) {
      context.messages.push(`${node.name} is down until its host has room. ${diskStopReason}`);
      return false;
    }
    await this.recorder.updateNode(context, node, { diskStopReason: null });
    return true;
  }
}
