import { Injectable } from '@nestjs/common';
import type Docker from 'dockerode';
import { EGRESS_BRIDGE } from '#platform';
import { NOT_FOUND, ignoreStatus } from './docker-errors.js';
import { get } from './connect.js';
import { NANOS } from './container-spec.js';
import { Engine } from './engine.js';
import { Labels } from './labels.js';
import type { Owner } from './labels.js';

const HEARTBEAT_NS = 2 * NANOS;
const MANAGER_PORT = 2377;
/** Docker looks for a network of this name. */
const EGRESS_NETWORK = 'docker_gwbridge';
/**
 * The address pool for the networks that Swarm creates by itself. The default would take
 * 10.0.0.0/24.
 */
const SWARM_ADDRESS_POOL = '198.19.128.0/17';

/** What a Docker engine reports about its own membership of a Swarm. */
export interface SwarmMembership {
  isMember: boolean;
  /** Set only after the Swarm has accepted the node. */
  nodeId?: string;
  managerAddresses: string[];
}

/** What the Swarm's managers report about a node. */
export interface SwarmNode {
  id: string;
  isDown: boolean;
  isReady: boolean;
  role: 'manager' | 'worker';
  /** The node acts as a manager, and the other managers can reach it. */
  isManaging: boolean;
}

interface RawNode {
  ID: string;
  Version: { Index: number };
  Spec: { Role: SwarmNode['role'] };
  Status: { State: string };
  ManagerStatus?: { Reachability: string };
}

interface RawSwarm {
  Spec: { Labels?: Record<string, string> };
  JoinTokens: { Worker: string };
}

const nodeOf = ({ ID, Spec, Status, ManagerStatus }: RawNode): SwarmNode => ({
  id: ID,
  isDown: Status.State === 'down',
  isReady: Status.State === 'ready',
  role: Spec.Role,
  isManaging: ManagerStatus?.Reachability === 'reachable',
});

/**
 * The Swarm that the hosts form. It runs no service, and exists for its overlay networks and its
 * list of members.
 */
@Injectable()
export class HostSwarm {
  constructor(
    private readonly engine: Engine,
    private readonly labels: Labels,
  ) {}

  async membership(): Promise<SwarmMembership> {
    type SwarmInfo = {
      NodeID: string;
      LocalNodeState: string;
      RemoteManagers: { Addr: string }[] | null;
    };
    const { Swarm } = await this.engine.read(
      (docker) => docker.info() as Promise<{ Swarm: SwarmInfo }>,
    );
    return {
      isMember: Swarm.LocalNodeState !== 'inactive',
      nodeId: Swarm.NodeID || undefined,
      managerAddresses: (Swarm.RemoteManagers ?? []).map(({ Addr }) => Addr.replace(/:\d+$/, '')),
    };
  }

  async init(address: string, owner: Owner): Promise<void> {
    await this.ensureEgressNetwork();
    const Spec = { Labels: this.labels.of(owner), Dispatcher: { HeartbeatPeriod: HEARTBEAT_NS } };
    const pool = { DefaultAddrPool: [SWARM_ADDRESS_POOL], SubnetSize: 24 };
    await this.engine.change((docker, options) =>
      docker.swarmInit({ ...options, ...listeningAt(address), ...pool, Spec }),
    );
  }

  async join(address: string, managerAddress: string, JoinToken: string): Promise<void> {
    await this.ensureEgressNetwork();
    const RemoteAddrs = [`${managerAddress}:${MANAGER_PORT}`];
    // The query and the body are separate, or dockerode would also put the token in the URL.
    const parts = { _query: {}, _body: { ...listeningAt(address), RemoteAddrs, JoinToken } };
    await this.engine.change((docker, options) => docker.swarmJoin({ ...options, ...parts }));
  }

  /** Leaves the Swarm, which detaches the host's containers from every overlay. */
  async leave(): Promise<void> {
    await this.engine.change((docker, options) => docker.swarmLeave({ ...options, force: true }));
  }

  // The remaining methods must be called on a manager.

  async isOurs(): Promise<boolean> {
    return this.labels.ownerOf((await this.inspectSwarm()).Spec.Labels) !== undefined;
  }

  async joinToken(): Promise<string> {
    return (await this.inspectSwarm()).JoinTokens.Worker;
  }

  async node(id: string): Promise<SwarmNode | undefined> {
    const raw = await this.inspectNode(id);
    return raw && nodeOf(raw);
  }

  async setRole(id: string, Role: SwarmNode['role']): Promise<void> {
    const raw = await this.inspectNode(id);
    if (!raw || raw.Spec.Role === Role) return;
    const parts = { _query: { version: raw.Version.Index }, _body: { ...raw.Spec, Role } };
    await this.engine.change((docker, options) =>
      docker.getNode(id).update({ ...options, ...parts }),
    );
  }

  /**
   * Removes a node, which frees its containers' addresses. Resolves to false while the node is
   * still being demoted.
   */
  async evict(id: string): Promise<boolean> {
    await this.setRole(id, 'worker');
    if ((await this.inspectNode(id))?.ManagerStatus) return false;
    await this.engine
      .change((docker, options) => docker.getNode(id).remove({ ...options, force: true }))
      .catch(ignoreStatus(NOT_FOUND));
    return true;
  }

  private inspectSwarm(): Promise<RawSwarm> {
    return this.engine.read((docker, options) => get(docker, '/swarm', options) as Promise<never>);
  }

  private inspectNode(id: string): Promise<RawNode | undefined> {
    return this.engine
      .read((docker, options) => get(docker, `/nodes/${id}`, options) as Promise<RawNode>)
      .catch(ignoreStatus(NOT_FOUND));
  }

  /**
   * If Docker created this network itself, the bridge would have a name that our firewall rules do
   * not match.
   */
  private async ensureEgressNetwork(): Promise<void> {
    const Options = {
      'com.docker.network.bridge.name': this.labels.egressBridge,
      'com.docker.network.bridge.enable_icc': 'false',
      'com.docker.network.bridge.enable_ip_masquerade': 'true',
    };
    const found = await this.engine
      .read((docker) => docker.getNetwork(EGRESS_NETWORK).inspect())
      .catch(ignoreStatus(NOT_FOUND));
    if (found?.Options?.['com.docker.network.bridge.name'] === this.labels.egressBridge) return;
    if (found)
      throw new ForeignSwarm(
        `The host has a network ${EGRESS_NETWORK} from another Swarm. Remove that network.`,
      );
    const IPAM = {
      Driver: 'default',
      Config: [{ Subnet: EGRESS_BRIDGE.block, Gateway: EGRESS_BRIDGE.router }],
    };
    const network: Docker.NetworkCreateOptions = {
      Name: EGRESS_NETWORK,
      CheckDuplicate: true,
      IPAM,
      Options,
    };
    await this.engine.change((docker, options) => docker.createNetwork({ ...options, ...network }));
  }
}

/**
 * The host has something from another Swarm, which is not ours to remove. The message is for the
 * operator.
 */
export class ForeignSwarm extends Error {}

const listeningAt = (address: string) => ({
  ListenAddr: `${address}:${MANAGER_PORT}`,
  AdvertiseAddr: address,
});
