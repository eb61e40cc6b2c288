import { Injectable } from '@nestjs/common';
import { ImageUnavailable } from '#drivers';
import { Database, onBehalfOf, onHost } from '#platform';
import { again, done, gone, sanitizeReason } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { ResourceReconciler } from '#resources/model';
import { Addresses, waitingForVpc } from '#resources/vpcs';
import { ClusterBackups } from '../../backups/worker/cluster-backups.js';
import { NodeGroup } from '../../node-groups/node-group.entity.js';
import { ClusterNode } from '../../nodes/node.entity.js';
import { NodeRemover } from '../../nodes/worker/node-remover.js';
import { CLUSTER, Cluster } from '../cluster.entity.js';
import { ClustersStore } from '../clusters.store.js';
import { ClusterContextLoader } from './cluster-context.loader.js';
import { ClusterConverger } from './cluster-converger.js';
import { ClusterRecorder } from './cluster-recorder.js';
import { BUSY_RECHECK_MS, FAILED_RECHECK_MS, IMAGE_RETRY_MS } from './recheck-intervals.js';

/** A pull's error is cut to this length, so that the advice after it fits in the status reason. */
const PULL_FAILURE_CHARACTERS = 800;
const OFFLINE_ADVICE = ' Where no registry can be reached, make a cluster with "engine": "swarm".';

/**
 * Checks that a cluster's host and VPC are usable, and then hands the run to `ClusterConverger`.
 */
@Injectable()
export class ClusterReconciler extends ResourceReconciler<Cluster> {
  readonly kind = CLUSTER;
  protected readonly entity = Cluster;

  constructor(
    private readonly db: Database,
    private readonly store: ClustersStore,
    private readonly hosts: KnownHosts,
    private readonly addresses: Addresses,
    private readonly loader: ClusterContextLoader,
    private readonly converger: ClusterConverger,
    private readonly recorder: ClusterRecorder,
    private readonly remover: NodeRemover,
    private readonly backups: ClusterBackups,
  ) {
    super();
  }

  protected converge(cluster: Cluster, run: Run): Promise<Outcome> {
    return onHost(cluster.hostId, () => this.convergeOnHost(cluster, run));
  }

  protected async tearDown({ id, hostId }: Cluster): Promise<Outcome> {
    const isRemoved = await onHost(hostId, () => this.remover.removeAll(id));
    if (!isRemoved) return again(BUSY_RECHECK_MS, 'Its nodes are being removed.');
    return gone(async () => {
      await this.db.unscoped(ClusterNode).delete({ clusterId: id });
      await this.db.unscoped(NodeGroup).delete({ clusterId: id });
      await this.backups.deleteAll(id);
    });
  }

  protected override async showSetback(cluster: Cluster, setback: Setback): Promise<void> {
    await super.showSetback(cluster, setback);
    if (setback.isFailure) await this.store.markFailed(cluster);
  }

  private async convergeOnHost(cluster: Cluster, run: Run): Promise<Outcome> {
    if ((await this.hosts.availabilityOf(cluster.hostId)).isLost) {
      const reason = 'Its host is lost. It runs again if that returns.';
      await run.write(() => this.showSetback(cluster, { reason, isFailure: true }));
      return done(FAILED_RECHECK_MS);
    }
    const network = await this.addresses.networkOf(cluster.vpcId);
    if (network.status !== 'active') return again(BUSY_RECHECK_MS, waitingForVpc(network));

    const context = await this.loader.load(run, cluster, network);
    try {
      return await onBehalfOf(cluster, `cluster ${cluster.id}`, () =>
        this.converger.converge(context),
      );
    } catch (error) {
      if (!(error instanceof ImageUnavailable)) throw error;
      const advice = cluster.engine === 'kubernetes' ? OFFLINE_ADVICE : '';
      const statusReason = `${sanitizeReason(error.message).slice(0, PULL_FAILURE_CHARACTERS)}.${advice}`;
      await this.recorder.updateCluster(context, {
        condition: 'failed',
        statusReason,
        isRepairRequested: false,
      });
      return done(IMAGE_RETRY_MS);
    }
  }
}
