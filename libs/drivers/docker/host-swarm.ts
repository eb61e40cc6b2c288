import { Injectable } from '@nestjs/common';
import type Docker from 'dockerode';
import { EGRESS_BRIDGE } from '#platform';
import { NOT_FOUND, unless } from './answers.js';
import { get } from './connect.js';
import { NANOS } from './container-spec.js';
import { Engine } from './engine.js';
import { Labels } from './labels.js';
import type { Owner } from './labels.js';

const HEARTBEAT_NS = 2 * NANOS;
const MANAGER_PORT = 2377;
/** The engine looks for this name. */
const WAY_OUT_NETWORK = 'docker_gwbridge';
/** For the networks that Swarm makes by itself, which would else take 10.0.0.0/24. */
const SWARM_OWN_BLOCK = '198.19.128.0/17';

/** What an engine says of its own place in a Swarm. */
export interface SwarmStanding {
  isIn: boolean;
  /** Only once it has been let in. */
  nodeId?: string;
  managerAddresses: string[];
}

/** What the managers say of a node. */
export interface SwarmNode {
  id: string;
  isDown: boolean;
  isReady: boolean;
  role: 'manager' | 'worker';
  /** It has taken up the role of a manager, and the others hear it. */
  isManaging: boolean;
}

interface NodeReport {
  ID: string;
  Version: { Index: number };
  Spec: { Role: SwarmNode['role'] };
  Status: { State: string };
  ManagerStatus?: { Reachability: string };
}

interface SwarmReport {
  Spec: { Labels?: Record<string, string> };
  JoinTokens: { Worker: string };
}

const nodeOf = ({ ID, Spec, Status, ManagerStatus }: NodeReport): SwarmNode => ({
  id: ID,
  isDown: Status.State === 'down',
  isReady: Status.State === 'ready',
  role: Spec.Role,
  isManaging: ManagerStatus?.Reachability === 'reachable',
});

/** The Swarm that the hosts form. It runs no service: it is there for its overlays, and its roll. */
@Injectable()
export class HostSwarm {
  constructor(
    private readonly engine: Engine,
    private readonly labels: Labels,
  ) {}

  async standing(): Promise<SwarmStanding> {
    type Own = {
      NodeID: string;
      LocalNodeState: string;
      RemoteManagers: { Addr: string }[] | null;
    };
    const { Swarm } = await this.engine.read((docker) => docker.info() as Promise<{ Swarm: Own }>);
    return {
      isIn: Swarm.LocalNodeState !== 'inactive',
      nodeId: Swarm.NodeID || undefined,
      managerAddresses: (Swarm.RemoteManagers ?? []).map(({ Addr }) => Addr.replace(/:\d+$/, '')),
    };
  }

  async found(address: string, founder: Owner): Promise<void> {
    await this.provideWayOut();
    const Spec = { Labels: this.labels.of(founder), Dispatcher: { HeartbeatPeriod: HEARTBEAT_NS } };
    const pool = { DefaultAddrPool: [SWARM_OWN_BLOCK], SubnetSize: 24 };
    await this.engine.change((docker, options) =>
      docker.swarmInit({ ...options, ...listeningAt(address), ...pool, Spec }),
    );
  }

  async join(address: string, managerAddress: string, JoinToken: string): Promise<void> {
    await this.provideWayOut();
    const RemoteAddrs = [`${managerAddress}:${MANAGER_PORT}`];
    // Given apart, or dockerode would also put the token in the URL.
    const parts = { _query: {}, _body: { ...listeningAt(address), RemoteAddrs, JoinToken } };
    await this.engine.change((docker, options) => docker.swarmJoin({ ...options, ...parts }));
  }

  /** Its containers are detached from every overlay. */
  async leave(): Promise<void> {
    await this.engine.change((docker, options) => docker.swarmLeave({ ...options, force: true }));
  }

  // The rest are for a manager.

  async isOurs(): Promise<boolean> {
    return this.labels.ownerOf((await this.report()).Spec.Labels) !== undefined;
  }

  async joinToken(): Promise<string> {
    return (await this.report()).JoinTokens.Worker;
  }

  async node(id: string): Promise<SwarmNode | undefined> {
    const report = await this.nodeReport(id);
    return report && nodeOf(report);
  }

  async setRole(id: string, Role: SwarmNode['role']): Promise<void> {
    const report = await this.nodeReport(id);
    if (!report || report.Spec.Role === Role) return;
    const parts = { _query: { version: report.Version.Index }, _body: { ...report.Spec, Role } };
    await this.engine.change((docker, options) =>
      docker.getNode(id).update({ ...options, ...parts }),
    );
  }

  /** Frees the addresses that its containers held. False while it is still giving up its vote. */
  async evict(id: string): Promise<boolean> {
    await this.setRole(id, 'worker');
    if ((await this.nodeReport(id))?.ManagerStatus) return false;
    await this.engine
      .change((docker, options) => docker.getNode(id).remove({ ...options, force: true }))
      .catch(unless(NOT_FOUND));
    return true;
  }

  private report(): Promise<SwarmReport> {
    return this.engine.read((docker, options) => get(docker, '/swarm', options) as Promise<never>);
  }

  private nodeReport(id: string): Promise<NodeReport | undefined> {
    return this.engine
      .read((docker, options) => get(docker, `/nodes/${id}`, options) as Promise<NodeReport>)
      .catch(unless(NOT_FOUND));
  }

  /** Left to the engine, its bridge would have a name that our firewall does not match. */
  private async provideWayOut(): Promise<void> {
    const Options = {
      'com.docker.network.bridge.name': this.labels.wayOutBridge,
      'com.docker.network.bridge.enable_icc': 'false',
      'com.docker.network.bridge.enable_ip_masquerade': 'true',
    };
    const found = await this.engine
      .read((docker) => docker.getNetwork(WAY_OUT_NETWORK).inspect())
      .catch(unless(NOT_FOUND));
    if (found?.Options?.['com.docker.network.bridge.name'] === this.labels.wayOutBridge) return;
    if (found)
      throw new ForeignSwarm(
        `It has a network ${WAY_OUT_NETWORK} from another Swarm. Remove that.`,
      );
    const IPAM = {
      Driver: 'default',
      Config: [{ Subnet: EGRESS_BRIDGE.block, Gateway: EGRESS_BRIDGE.router }],
    };
    const network: Docker.NetworkCreateOptions = {
      Name: WAY_OUT_NETWORK,
      CheckDuplicate: true,
      IPAM,
      Options,
    };
    await this.engine.change((docker, options) => docker.createNetwork({ ...options, ...network }));
  }
}

/** What is in the way is not ours to remove. The message is for the operator. */
export class ForeignSwarm extends Error {}

const listeningAt = (address: string) => ({
  ListenAddr: `${address}:${MANAGER_PORT}`,
  AdvertiseAddr: address,
});
