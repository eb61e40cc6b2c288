import { hash } from 'node:crypto';
import { DockerError } from '#drivers';
import { Injectable } from '@nestjs/common';
import { busyPortOf, ClusterApis, ClusterFault, Containers, Haproxy } from '#drivers';
import type { ClusterApi, Credentials, ListedContainer, Owner } from '#drivers';
import { HostPorts, KnownHosts } from '#resources/hosts';
import { isControl } from '../../nodes/node.entity.js';
import { findContainer } from '../../nodes/worker/node-owners.js';
import { CLUSTER, CREDENTIALS_PLACE } from '../cluster.entity.js';
import { runningIdsOf } from './cluster-context.js';
import type { ApiConnection, ClusterContext } from './cluster-context.js';
import { ClusterRecorder } from './cluster-recorder.js';

/** The containers of existing clusters have `front` in their name and label, so that stays. */
export const proxyOf = ({ cluster }: ClusterContext): Owner => ({
  kind: `${CLUSTER.name}.front`,
  id: cluster.id,
});

/**
 * The HAProxy in front of a cluster's API. All clients go through this proxy, and so does the
 * worker.
 */
@Injectable()
export class ApiProxy {
  constructor(
    private readonly hosts: KnownHosts,
    private readonly containers: Containers,
    private readonly haproxy: Haproxy,
    private readonly apis: ClusterApis,
    private readonly hostPorts: HostPorts,
    private readonly recorder: ClusterRecorder,
  ) {}

  /**
   * Resolves to the proxy's container id, once that runs with the current credentials. The
   * container is replaced when they change, which also closes the connections that use the old
   * ones.
   */
  async ensureRunning(
    context: ClusterContext,
    containers: ListedContainer[],
  ): Promise<string | undefined> {
    const { cluster, engine, spec, key, network, run } = context;
    const sealed = cluster.sealedCredentials;
    const files = engine.proxyFiles(
      spec,
      sealed ? (key.open(sealed, CREDENTIALS_PLACE) as Credentials) : undefined,
    );
    const proxyDigest = hash('sha256', JSON.stringify(files));
    const existing = findContainer(containers, proxyOf(context));
    const runningId = existing?.phase === 'running' ? existing.id : undefined;
    if (runningId && proxyDigest === cluster.proxyDigest) return runningId;
    if (runningId) await this.containers.remove(runningId);

    const { address } = this.hosts.publishing();
    const ports = (await this.hostPorts.heldBy(cluster.id)).map((port) => ({ ...port, address }));
    const [apiPort] = ports;
    if (!apiPort) throw new Error('The cluster holds no host port for its API.');
    const attachment = { network: network.owner, address: cluster.proxyAddress };
    const container = await this.haproxy.ensure({ owner: proxyOf(context), attachment, ports });
    if (container?.phase !== 'created') return undefined;
    await this.containers.write(container.id, files);
    try {
      await this.containers.start(container.id);
    } catch (error) {
      const port = busyPortOf(error);
      if (!port) throw error;
      await run.write(() => this.hostPorts.pickAgain(cluster.id, port));
      return undefined;
    }
    await this.recorder.updateCluster(context, {
      proxyDigest,
      endpoint: `${spec.publicHost}:${apiPort.hostPort}`,
    });
    return container.id;
  }

  /**
   * `connection` is set if the API answers. `api` alone is enough to bootstrap a first control
   * node.
   */
  async connect(
    context: ClusterContext,
    proxyId: string,
  ): Promise<{ api?: ClusterApi; connection?: ApiConnection }> {
    const controlIds = runningIdsOf(context, isControl);
    let api: ClusterApi | undefined;
    try {
      if (controlIds.length === 0) throw new ClusterFault('No control node is running yet.');
      api = await this.apis.of(context.engine, context.spec, proxyId, controlIds);
      return { api, connection: { api, view: await api.observe() } };
    } catch (error) {
      if (!(error instanceof ClusterFault || error instanceof DockerError)) throw error;
      this.apis.disconnect(proxyId);
      context.messages.unshift(`Its API is not up. ${error.message}`);
      return { api };
    }
  }
}
