import { Injectable } from '@nestjs/common';
import { ClusterApis, ClusterFault, Containers, ImageUnavailable, Refusal } from '#drivers';
import type { ClusterApi } from '#drivers';
import { Database, DataKeys, MINUTE_MS, onBehalfOf, onHost, SECOND_MS } from '#platform';
import { again, blocked, done, gone, Reconciler, storable } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { History } from '#resources/history';
import { HostPorts, KnownHosts, Placements } from '#resources/hosts';
import { Addresses, waitingForVpc } from '#resources/vpcs';
import { CLUSTER, Cluster } from '../cluster.entity.js';
import { NodeGroup } from '../node-group.entity.js';
import { ClusterNode, isControl } from '../node.entity.js';
import { Backups } from './backups.js';
import { Front, frontOf } from './front.js';
import { Headcount } from './headcount.js';
import { Machines } from './machines.js';
import { Membership } from './membership.js';
import { NodeAutoscaler } from './node-autoscaler.js';
import { findIn } from './node-parts.js';
import { OperationSteps } from './operation-steps.js';
import { Records } from './records.js';
import { Removals } from './removals.js';
import { runningIdsOf, Sites } from './sites.js';
import type { Contact, Site } from './sites.js';
import { standingOf } from './standing.js';

const SOON_MS = 250;
const LOOK_MS = SECOND_MS;
const HEARTBEAT_MS = 5 * SECOND_MS;
const IMAGE_RETRY_MS = MINUTE_MS;
/** Leaves room in a reason for the advice after it. */
const PULL_FAILURE_CHARACTERS = 800;
const OFFLINE_ADVICE = ' Where no registry can be reached, make a cluster with "engine": "swarm".';

/** Each turn looks at the host and at the cluster, and takes whatever is unfinished one step on. */
@Injectable()
export class ClusterReconciler extends Reconciler {
  readonly kind = CLUSTER;

  constructor(
    private readonly db: Database,
    private readonly dataKeys: DataKeys,
    private readonly containers: Containers,
    private readonly apis: ClusterApis,
    private readonly addresses: Addresses,
    private readonly hostPorts: HostPorts,
    private readonly history: History,
    private readonly sites: Sites,
    private readonly records: Records,
    private readonly front: Front,
    private readonly hosts: KnownHosts,
    private readonly placements: Placements,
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

  async reconcile(run: Run): Promise<Outcome> {
    const cluster = await this.db.unscoped(Cluster).findOneByOrFail({ id: run.id });
    return onHost(cluster.hostId, () => this.tend(cluster, run));
  }

  private async tend(cluster: Cluster, run: Run): Promise<Outcome> {
    if (cluster.deletedAt) return this.tearDown(cluster);
    if ((await this.hosts.availabilityOf(cluster.hostId)).isLost) {
      const reason = 'Its host is lost. It runs again if that returns.';
      await run.write(() => this.explain(cluster.id, { reason, isFailure: true }));
      return done(HEARTBEAT_MS);
    }
    const network = await this.addresses.networkOf(cluster.vpcId);
    if (network.status !== 'active') return again(SOON_MS, waitingForVpc(network));
    const site = await this.sites.load(run, cluster, network);
    try {
      return await onBehalfOf(cluster, 'clusters', () => this.turn(site));
    } catch (error) {
      if (!(error instanceof ImageUnavailable)) throw error;
      const advice = cluster.engine === 'kubernetes' ? OFFLINE_ADVICE : '';
      const statusReason = `${storable(error.message).slice(0, PULL_FAILURE_CHARACTERS)}.${advice}`;
      await this.records.cluster(site, { condition: 'failed', statusReason, isRepairAsked: false });
      return done(IMAGE_RETRY_MS);
    }
  }

  override async explain(id: string, { reason, isFailure, isNewFailure }: Setback): Promise<void> {
    await this.db.query(
      `UPDATE clusters SET status_reason = $2, condition = CASE WHEN $3 THEN 'failed' ELSE condition END
       WHERE id = $1 AND ($3 OR status_reason IS DISTINCT FROM $2)`,
      [id, reason, isFailure],
    );
    if (!isNewFailure) return;
    const cluster = await this.db.unscoped(Cluster).findOneByOrFail({ id });
    await this.history.event('cluster.failing', cluster, { name: cluster.name, reason });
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
      return { api, contact: { api, view: await api.look() } };
    } catch (error) {
      if (!(error instanceof ClusterFault || error instanceof Refusal)) throw error;
      this.apis.drop(frontId);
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

  private async tearDown(cluster: Cluster): Promise<Outcome> {
    const { id } = cluster;
    if (!(await this.removals.removeAll(id))) return again(SOON_MS, 'Its nodes are being removed.');
    return gone(async () => {
      const nodes = this.db.unscoped(ClusterNode);
      for (const holder of [cluster, ...(await nodes.findBy({ clusterId: id }))]) {
        await this.addresses.release(holder.id);
        await this.placements.release(holder.id);
      }
      await nodes.delete({ clusterId: id });
      await this.db.unscoped(NodeGroup).delete({ clusterId: id });
      await this.backups.dropAll(id);
      await this.db.unscoped(Cluster).delete(id);
      await this.hostPorts.release(id);
      await this.dataKeys.discard(id);
      await this.history.event('cluster.deleted', cluster, { name: cluster.name });
    });
  }
}
