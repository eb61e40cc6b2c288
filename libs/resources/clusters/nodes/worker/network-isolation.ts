import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Containers, nameOf, NetworkSandboxes } from '#drivers';
import type { Attachment } from '#drivers';
import { awaitAll } from '#reconcile';
import { OPEN_RULESET, NFT_TABLE } from '#resources/security-groups';
import { ClusterNode } from '../node.entity.js';
import { sandboxOf } from './node-owners.js';
import { ClusterRecorder } from '../../cluster/worker/cluster-recorder.js';
import type { ClusterContext } from '../../cluster/worker/cluster-context.js';

/**
 * The nftables rules for a node's network namespace. They run before any redirect, and so cover
 * published ports too.
 */
function rulesOf({ cluster, nodes, network }: ClusterContext): string {
  const addresses = [
    cluster.proxyAddress,
    ...cluster.controlAddresses,
    ...nodes.map(({ address }) => address),
  ];
  return `${OPEN_RULESET}table ${NFT_TABLE} {
  chain prerouting {
    type filter hook prerouting priority -150;
    ct state established,related accept
    ip saddr { ${[...new Set(addresses)].join(', ')} } accept
    ip saddr ${network.cidrBlock} drop
  }
}
`;
}

/** Blocks traffic from the rest of the VPC to the nodes of a cluster with `network_isolation`. */
@Injectable()
export class NetworkIsolation {
  constructor(
    private readonly containers: Containers,
    private readonly sandboxes: NetworkSandboxes,
    private readonly recorder: ClusterRecorder,
  ) {}

  /**
   * Resolves to the id of the sandbox container for the node to join, once its rules are loaded.
   */
  async createSandbox(
    context: ClusterContext,
    node: ClusterNode,
    attachment: Attachment,
  ): Promise<string | undefined> {
    const id = await this.sandboxes.createSandbox({
      owner: sandboxOf(node),
      attachment,
      ports: [],
    });
    return id && (await this.loadRules(context, node)) ? id : undefined;
  }

  /** Runs before a new node starts, so that the other nodes accept its traffic. */
  async refreshRules(context: ClusterContext): Promise<void> {
    const digest = hash('sha256', rulesOf(context));
    const stale = [...context.runningNodes.keys()].filter(
      ({ rulesDigest }) => rulesDigest !== digest,
    );
    await awaitAll(stale.map((node) => this.loadRules(context, node)));
  }

  /** Resolves to false if the node's sandbox container is gone. */
  private async loadRules(context: ClusterContext, node: ClusterNode): Promise<boolean> {
    const sandbox = await this.containers.inspect(nameOf(sandboxOf(node)));
    if (!sandbox) return false;
    const rules = rulesOf(context);
    await this.sandboxes.loadRules(sandbox, rules);
    await this.recorder.updateNode(context, node, { rulesDigest: hash('sha256', rules) });
    return true;
  }
}
