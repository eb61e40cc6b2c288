import { NANOS } from '../../docker/container-spec.js';
import { newCertificates } from '../certificates.js';
import { ClusterFault } from '../cluster-engine.js';
import type {
  ClusterApi,
  ClusterSpec,
  ClusterView,
  Credentials,
  ClusterTunnel,
  NodeSpec,
} from '../cluster-engine.js';
import { ServiceSurges } from './service-surges.js';
import { SwarmClient } from './swarm-client.js';
import { isGlobal, isLive, nameOfNode, viewOf } from './swarm-view.js';
import type { Service, SwarmNode, Task, Versioned } from './swarm-view.js';

const LISTEN = '0.0.0.0:2377';
/** Swarm marks a node as down after three missed heartbeats. */
const HEARTBEAT_NS = 2 * NANOS;
const DESIRED_RUNNING = { 'desired-state': ['running', 'accepted'] };

interface Swarm extends Versioned {
  Spec: object;
  JoinTokens: { Worker: string; Manager: string };
}

export class SwarmApi implements ClusterApi {
  private readonly client: SwarmClient;

  constructor(
    private readonly cluster: ClusterSpec,
    private readonly tunnel: ClusterTunnel,
  ) {
    this.client = new SwarmClient(tunnel);
  }

  async observe(): Promise<ClusterView> {
    const tasks = await this.client.get<Task[]>('/tasks', DESIRED_RUNNING);
    return viewOf(await this.nodes(), await this.services(), tasks);
  }

  async initOrJoin(node: NodeSpec): Promise<void> {
    const nodeClient = new SwarmClient(this.tunnel, node.address);
    try {
      const info = await nodeClient.get<{ Swarm: { NodeID: string; LocalNodeState: string } }>(
        '/info',
      );
      const isInactive = info.Swarm.LocalNodeState === 'inactive';
      if (node.origin === 'found' && isInactive) await this.init(nodeClient, node);
      if (node.origin !== 'join') return;
      if (!isInactive) {
        if ((await this.nodes()).some(({ ID }) => ID === info.Swarm.NodeID)) return;
        // A restored cluster does not know the nodes that joined after its backup was taken.
        await nodeClient.send('POST', '/swarm/leave?force=true');
      }
      await this.join(nodeClient, node);
    } finally {
      nodeClient.close();
    }
  }

  async uncordon({ name, labels, isControl }: NodeSpec): Promise<void> {
    const node = await this.nodeNamed(name);
    await (await this.surgesOf(name)).removeReplicas();
    const Labels = { ...node.Spec.Labels, ...labels };
    await this.update(node, { Labels, Availability: isControl ? 'drain' : 'active' });
  }

  async cordon(name: string): Promise<void> {
    await this.update(await this.nodeNamed(name), { Availability: 'pause' });
  }

  async drain(name: string): Promise<string | undefined> {
    const node = await this.nodeNamed(name);
    const services = await this.services();
    const surges = new ServiceSurges(this.client, name, services);
    const daemons = services.filter(isGlobal).map(({ ID }) => ID);
    const tasks = await this.client.get<Task[]>('/tasks');
    const leaving = tasks.filter(
      (it) => it.NodeID === node.ID && isLive(it) && !daemons.some((id) => id === it.ServiceID),
    );
    if (node.Spec.Availability !== 'drain') {
      const staying = leaving.filter(({ DesiredState }) => DesiredState === 'running');
      const wait = (await surges.addReplicas(staying)) ?? surges.startingService(tasks);
      if (wait) return wait;
      await this.update(node, { Availability: 'drain' });
    }
    const wait =
      leaving.length > 0 ? "The node's tasks are stopping." : surges.startingService(tasks);
    if (!wait) await surges.removeReplicas();
    return wait;
  }

  async deleteNode(name: string): Promise<void> {
    await (await this.surgesOf(name)).removeReplicas();
    const node = await this.nodeNamed(name);
    // A restored cluster lists managers that are not in its quorum, and those cannot be demoted.
    if (node.ManagerStatus && node.Spec.Role === 'manager')
      await this.update(node, { Role: 'worker' });
    await this.client.send('DELETE', `/nodes/${node.ID}?force=true`);
  }

  async issueCredentials(): Promise<Credentials> {
    const { proxyAddress, publicHost } = this.cluster;
    const { ca, pairs } = await newCertificates({
      admin: { subject: 'CN=admin' },
      viewer: { subject: 'CN=viewer' },
      front: { subject: 'CN=front', hosts: [proxyAddress, publicHost, 'localhost', '127.0.0.1'] },
    });
    const { admin, viewer, front } = pairs;
    return {
      admin: { ca, ...admin },
      viewer: { ca, ...viewer },
      front: { ca, pair: front.cert + front.key },
    };
  }

  /**
   * The proxy already rejects the old certificates. This rotates the join tokens, which their
   * holders could read.
   */
  async revokeCredentialsExcept(): Promise<void> {
    const { Version, Spec } = await this.client.get<Swarm>('/swarm');
    const rotation = 'rotateWorkerToken=true&rotateManagerToken=true';
    await this.client.send('POST', `/swarm/update?version=${Version.Index}&${rotation}`, Spec);
  }

  close(): void {
    this.client.close();
  }

  private async init(nodeClient: SwarmClient, { address }: NodeSpec): Promise<void> {
    await nodeClient.send('POST', '/swarm/init', {
      ListenAddr: LISTEN,
      AdvertiseAddr: address,
      Availability: 'drain',
      DefaultAddrPool: [this.cluster.podCidr],
      SubnetSize: 24,
      Spec: { Dispatcher: { HeartbeatPeriod: HEARTBEAT_NS } },
    });
  }

  /** The node joins drained, so that it gets no task before it has its labels. */
  private async join(nodeClient: SwarmClient, { address, isControl }: NodeSpec): Promise<void> {
    const { JoinTokens } = await this.client.get<Swarm>('/swarm');
    const managers = (await this.nodes()).filter(
      (it) => it.ManagerStatus?.Reachability === 'reachable',
    );
    await nodeClient.send('POST', '/swarm/join', {
      ListenAddr: LISTEN,
      AdvertiseAddr: address,
      Availability: 'drain',
      RemoteAddrs: managers.map(({ ManagerStatus }) => ManagerStatus?.Addr),
      JoinToken: isControl ? JoinTokens.Manager : JoinTokens.Worker,
    });
  }

  private nodes(): Promise<SwarmNode[]> {
    return this.client.get('/nodes');
  }

  private services(): Promise<Service[]> {
    return this.client.get('/services');
  }

  private async surgesOf(name: string): Promise<ServiceSurges> {
    return new ServiceSurges(this.client, name, await this.services());
  }

  private async nodeNamed(name: string): Promise<SwarmNode> {
    const node = (await this.nodes()).find((it) => nameOfNode(it) === name);
    if (!node) throw new ClusterFault(`The cluster has no node ${name}.`);
    return node;
  }

  private async update({ ID, Version, Spec }: SwarmNode, changes: Partial<SwarmNode['Spec']>) {
    await this.client.send('POST', `/nodes/${ID}/update?version=${Version.Index}`, {
      ...Spec,
      ...changes,
    });
  }
}
