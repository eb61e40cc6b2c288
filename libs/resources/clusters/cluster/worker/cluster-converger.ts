import { Injectable } from '@nestjs/common';
import { again, blocked } from '#reconcile';
import type { Outcome } from '#reconcile';
import { ClusterBackups } from '../../backups/worker/cluster-backups.js';
import { NodeAutoscaler } from '../../node-groups/worker/node-autoscaler.js';
import { isControl } from '../../nodes/node.entity.js';
import { NodeContainers } from '../../nodes/worker/node-containers.js';
import { NodeCounts } from '../../nodes/worker/node-counts.js';
import { NodeLifecycle } from '../../nodes/worker/node-lifecycle.js';
import { NodeRemover } from '../../nodes/worker/node-remover.js';
import { OperationRunner } from '../../operations/worker/operation-runner.js';
import { ApiProxy } from './api-proxy.js';
import type { ClusterContext } from './cluster-context.js';
import { ClusterStatusWriter } from './cluster-status-writer.js';
import { BUSY_RECHECK_MS } from './recheck-intervals.js';

/** The steps of one reconcile, in order. Each takes whatever is unfinished one step further. */
@Injectable()
export class ClusterConverger {
  constructor(
    private readonly proxy: ApiProxy,
    private readonly nodeContainers: NodeContainers,
    private readonly remover: NodeRemover,
    private readonly lifecycle: NodeLifecycle,
    private readonly counts: NodeCounts,
    private readonly autoscaler: NodeAutoscaler,
    private readonly backups: ClusterBackups,
    private readonly operations: OperationRunner,
    private readonly status: ClusterStatusWriter,
  ) {}

  async converge(context: ClusterContext): Promise<Outcome> {
    const containers = await this.nodeContainers.listAll(context);
    if (!(await this.remover.removeUnwanted(context, containers))) {
      return blocked(BUSY_RECHECK_MS, 'Containers are being removed.');
    }
    const nodesWithoutDisk = await this.nodeContainers.ensureRunning(context, containers);
    const proxyId = await this.proxy.ensureRunning(context, containers);
    if (!proxyId) return again(BUSY_RECHECK_MS, 'The proxy for its API is being created.');

    const { api, connection } = await this.proxy.connect(context, proxyId);
    if (connection) {
      // The autoscaler runs first, while the rows and the API's view agree. A node that became
      // active after the view was taken would count as neither starting nor schedulable.
      await this.autoscaler.run(context, connection);
      await this.lifecycle.advance(context, connection, nodesWithoutDisk);
      await this.counts.resizeGroups(context, connection);
      await this.backups.takeDue(context);
    } else {
      await this.lifecycle.bootstrap(context, api);
      if (context.cluster.isRepairRequested) await this.nodeContainers.restart(context, isControl);
    }
    await this.counts.replaceMissingControl(context, connection);
    await this.operations.advance(context, connection);
    return this.status.write(context, connection !== undefined, nodesWithoutDisk);
  }
}
