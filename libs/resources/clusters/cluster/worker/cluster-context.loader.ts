import { Inject, Injectable } from '@nestjs/common';
import { CLUSTER_ENGINES, Engine } from '#drivers';
import type { ClusterSpec } from '#drivers';
import { Database, DataKey, DataKeys, SECOND_MS, SETTINGS, WORKER_SETTINGS } from '#platform';
import type { Settings, WorkerSettings } from '#platform';
import type { Run } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import type { VpcNetwork } from '#resources/vpcs';
import { NodeGroup } from '../../node-groups/node-group.entity.js';
import { ClusterNode } from '../../nodes/node.entity.js';
import { Cluster, POD_CIDR, SECRETS_PLACE, SERVICE_CIDR } from '../cluster.entity.js';
import { releasesOf } from '../releases.js';
import type { Release } from '../releases.js';
import type { ClusterContext } from './cluster-context.js';

@Injectable()
export class ClusterContextLoader {
  private readonly releases: Release[];

  constructor(
    @Inject(SETTINGS) common: Settings,
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly db: Database,
    private readonly dataKeys: DataKeys,
    private readonly docker: Engine,
    private readonly hosts: KnownHosts,
  ) {
    this.releases = releasesOf(common);
  }

  async load(run: Run, cluster: Cluster, network: VpcNetwork): Promise<ClusterContext> {
    const { proxyAddress, controlAddresses, id: clusterId } = cluster;
    const key = await this.dataKeys.of(cluster);
    const sealedSecrets = cluster.sealedSecrets ?? (await this.createSecrets(run, cluster, key));
    const publishing = this.hosts.publishing();
    const options = { where: { clusterId }, order: { position: 'ASC' } } as const;
    // Nodes are read before groups, so that every node's group is among those read.
    const nodes = await this.db.unscoped(ClusterNode).find(options);
    const groups = await this.db.unscoped(NodeGroup).find(options);
    return {
      run,
      cluster,
      nodes,
      groups,
      network,
      key,
      engine: CLUSTER_ENGINES[cluster.engine],
      runningNodes: new Map(),
      messages: [],
      spec: {
        proxyAddress,
        controlAddresses,
        podCidr: POD_CIDR,
        serviceCidr: SERVICE_CIDR,
        publicHost: publishing.hostOf(publishing.address),
        secrets: key.open(sealedSecrets, SECRETS_PLACE) as ClusterSpec['secrets'],
      },
      host: await this.docker.size(),
      releases: this.releases.filter((release) => release.engine === cluster.engine),
      nodeTimeoutMs: this.settings.CLOUDYARD_NODE_DEADLINE_SECONDS * SECOND_MS,
    };
  }

  /** A cluster's first run creates the engine's secrets, and so begins provisioning. */
  private async createSecrets(run: Run, cluster: Cluster, key: DataKey): Promise<Buffer> {
    const secrets = await CLUSTER_ENGINES[cluster.engine].newSecrets();
    const fields = {
      sealedSecrets: key.seal(secrets, SECRETS_PLACE),
      condition: 'provisioning',
    } as const;
    await run.write(() => this.db.unscoped(Cluster).update(cluster.id, fields));
    Object.assign(cluster, fields);
    return fields.sealedSecrets;
  }
}
