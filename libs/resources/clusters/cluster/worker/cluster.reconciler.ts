import { Injectable } from '@nestjs/common';
import { ClusterApis, ClusterFault, Containers, ImageUnavailable, DockerError } from '#drivers';
import type { ClusterApi } from '#drivers';
import { Database, MINUTE_MS, onBehalfOf, onHost, SECOND_MS } from '#platform';
import { again, blocked, done, gone, storable } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { ResourceReconciler } from '#resources/model';
import { Addresses, waitingForVpc } from '#resources/vpcs';
import { CLUSTER, Cluster } from '../cluster.entity.js';
import { NodeGroup } from '../../node-groups/node-group.entity.js';
import { ClusterNode, isControl } from '../../nodes/node.entity.js';
import { Backups } from '../../backups/worker/cluster-backups.js';
import { Front, frontOf } from './api-proxy.js';
import { Headcount } from '../../nodes/worker/node-counts.js';
import { Machines } from '../../nodes/worker/node-containers.js';
import { Membership } from '../../nodes/worker/node-lifecycle.js';
import { NodeAutoscaler } from '../../node-groups/worker/node-autoscaler.js';
import { findIn } from '../../nodes/worker/node-owners.js';
import { OperationSteps } from '../../operations/worker/operation-runner.js';
import { Records } from './cluster-recorder.js';
import { Removals } from '../../nodes/worker/node-remover.js';
import { runningIdsOf, Sites } from './cluster-context.js';
import type { Contact, Site } from './cluster-context.js';
import { standingOf } from './cluster-assessment.js';

const SOON_MS = 250;
const LOOK_MS = SECOND_MS;
const HEARTBEAT_MS = 5 * SECOND_MS;
const IMAGE_RETRY_MS = MINUTE_MS;
/** Leaves room in a reason for the advice after it. */
const PULL_FAILURE_CHARACTERS = 800;
const OFFLINE_ADVICE = ' Where no registry can be reached, make a cluster with "engine": "swarm".';

/** Each turn looks at the host and at the cluster, and takes whatever is unfinished one step on. */
@Injectable()
export class ClusterReconciler extends ResourceReconciler<Cluster> {
  readonly kind = CLUSTER;
  protected readonly entity = Cluster;

  constructor(
    private readonly db: Database,
    private readonly containers: Containers,
    private readonly apis: ClusterApis,
    private readonly addresses: Addresses,
    private readonly sites: Sites,
    private readonly records: Records,
    private readonly front: Front,
    private readonly hosts: KnownHosts,
    private readonly machines: Machines,
    private readonly removals: Removals,
    private readonly membership: Membership,
    private readonly headcount: Headcount,
    private readonly backups: Backups,
    private readonly operations: OperationSteps,
    private readonly autoscaler: NodeAutoscaler,
  ) {
    super();
  }

  protected converge(cluster: Cluster, run: Run): Promise<Outcome> {
    return onHost(cluster.hostId, () => this.provision(cluster, run));
  }

  private async provision(cluster: Cluster, run: Run): Promise<Outcome> {
    if ((await this.hosts.availabilityOf(cluster.hostId)).isLost) {
      const reason = 'Its host is lost. It runs again if that returns.';
      await run.write(() => this.showSetback(cluster, { reason, isFailure: true }));
      return done(HEARTBEAT_MS);
    }
    const network = await this.addresses.networkOf(cluster.vpcId);
    if (network.status !== 'active') return again(SOON_MS, waitingForVpc(network));
    const site = await this.sites.load(run, cluster, network);
    try {
      return await onBehalfOf(cluster, `cluster ${cluster.id}`, () => this.turn(site));
    } catch (error) {
      if (!(error instanceof ImageUnavailable)) throw error;
      const advice = cluster.engine === 'kubernetes' ? OFFLINE_ADVICE : '';
      const statusReason = `${storable(error.message).slice(0, PULL_FAILURE_CHARACTERS)}.${advice}`;
      await this.records.cluster(site, { condition: 'failed', statusReason, isRepairAsked: false });
      return done(IMAGE_RETRY_MS);
    }
  }

  protected override async showSetback(cluster: Cluster, setback: Setback): Promise<void> {
    await super.showSetback(cluster, setback);
    if (!setback.isFailure) return;
    await this.db.query(`UPDATE clusters SET condition = 'failed' WHERE id = $1`, [cluster.id]);
  }

  private async turn(site: Site): Promise<Outcome> {
    const found = await this.containers.list(site.cluster.id);
    if (!(await this.removals.clear(site, found)))
      return blocked(SOON_MS, 'Containers are being removed.');
    const lost = await this.machines.keepUp(site, found);
    const front = findIn(found, frontOf(site));
    const runningId = front?.phase === 'running' ? front.id : undefined;
    const frontId = await this.front.provide(site, runningId);
    if (!frontId) return again(SOON_MS, 'The front of its API is being made.');

    const { api, contact } = await this.reach(site, frontId);
    if (contact) {
      // First, while the rows and the view agree: a node that is let in would be missing from both.
      await this.autoscaler.steer(site, contact);
      await this.membership.tend(site, contact, lost);
      await this.headcount.fitGroups(site, contact);
      await this.backups.takeDue(site);
    } else {
      await this.membership.found(site, api);
      if (site.cluster.isRepairAsked) await this.machines.restart(site, isControl);
    }
    await this.headcount.fillControls(site, contact);
    await this.operations.advance(site, contact);
    return this.conclude(site, contact !== undefined, lost);
  }

  private async reach(
    site: Site,
    frontId: string,
  ): Promise<{ api?: ClusterApi; contact?: Contact }> {
    const controlIds = runningIdsOf(site, isControl);
    let api: ClusterApi | undefined;
    try {
      if (controlIds.length === 0) throw new ClusterFault('No control node is running yet.');
      api = await this.apis.of(site.engine, site.spec, frontId, controlIds);
      return { api, contact: { api, view: await api.observe() } };
    } catch (error) {
      if (!(error instanceof ClusterFault || error instanceof DockerError)) throw error;
      this.apis.disconnect(frontId);
      site.notes.unshift(`Its API is not up. ${error.message}`);
      return { api };
    }
  }

  private async conclude(site: Site, hasAnswered: boolean, lost: ClusterNode[]): Promise<Outcome> {
    const { cluster } = site;
    const { isSettled, reason, ...standing } = standingOf(site, hasAnswered, lost, new Date());
    const isDue = Date.now() - (cluster.observedAt?.getTime() ?? 0) > HEARTBEAT_MS;
    // An operation takes nodes away on purpose, and has events of its own.
    const isNews =
      standing.condition !== cluster.condition &&
      (!cluster.operation || standing.condition === 'failed');
    const changes = {
      ...standing,
      statusReason: storable(reason) || null,
      ...(isDue && { observedAt: new Date() }),
      ...(cluster.isRepairAsked && { isRepairAsked: false }),
    };
    await this.records.cluster(
      site,
      changes,
      async () => isNews && this.records.event(site, standing.condition),
    );
    if (isDue) await this.backups.prune(site);
    if (isSettled) return done(LOOK_MS);
    return standing.condition === 'failed' ? done(HEARTBEAT_MS) : blocked(SOON_MS, reason);
  }

  protected async tearDown({ id, hostId }: Cluster): Promise<Outcome> {
    const isRemoved = await onHost(hostId, () => this.removals.removeAll(id));
    if (!isRemoved) return again(SOON_MS, 'Its nodes are being removed.');
    return gone(async () => {
      await this.db.unscoped(ClusterNode).delete({ clusterId: id });
      await this.db.unscoped(NodeGroup).delete({ clusterId: id });
      await this.backups.dropAll(id);
    });
  }
}
