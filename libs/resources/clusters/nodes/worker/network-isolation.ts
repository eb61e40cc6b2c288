import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Containers, nameOf, NetworkSandboxes } from '#drivers';
import type { Attachment } from '#drivers';
import { sideBySide } from '#reconcile';
import { OPEN_RULESET, TABLE } from '#resources/security-groups';
import { ClusterNode } from '../node.entity.js';
import { holderOf } from './node-owners.js';
import { Records } from '../../cluster/worker/cluster-recorder.js';
import type { Site } from '../../cluster/worker/cluster-context.js';

/** For a node's network namespace. It comes before any redirect, and so covers published ports too. */
function rulesOf({ cluster, nodes, network }: Site): string {
  const addresses = [
    cluster.frontAddress,
    ...cluster.controlAddresses,
    ...nodes.map((it) => it.address),
  ];
  return `${OPEN_RULESET}table ${TABLE} {
  chain prerouting {
    type filter hook prerouting priority -150;
    ct state established,related accept
    ip saddr { ${[...new Set(addresses)].join(', ')} } accept
    ip saddr ${network.cidrBlock} drop
  }
}
`;
}

/** Keeps the rest of its VPC away from the nodes of a cluster that has `network_isolation`. */
@Injectable()
export class Isolation {
  constructor(
    private readonly containers: Containers,
    private readonly namespaces: NetworkSandboxes,
    private readonly records: Records,
  ) {}

  /** Resolves to the holder that the node is to join, once the rules are in force there. */
  async enclose(
    site: Site,
    node: ClusterNode,
    attachment: Attachment,
  ): Promise<string | undefined> {
    const id = await this.namespaces.createSandbox({
      owner: holderOf(node),
      attachment,
      ports: [],
    });
    return id && (await this.impose(site, node)) ? id : undefined;
  }

  /** Before a new node starts, so that the others hear it. */
  async refresh(site: Site): Promise<void> {
    const digest = hash('sha256', rulesOf(site));
    const stale = [...site.running.keys()].filter(({ rulesDigest }) => rulesDigest !== digest);
    await sideBySide(stale.map((node) => this.impose(site, node)));
  }

  /** False if its holder is gone. */
  private async impose(site: Site, node: ClusterNode): Promise<boolean> {
    const holder = await this.containers.inspect(nameOf(holderOf(node)));
    if (!holder) return false;
    const rules = rulesOf(site);
    await this.namespaces.loadRules(holder, rules);
    await this.records.node(site, node, { rulesDigest: hash('sha256', rules) });
    return true;
  }
}
