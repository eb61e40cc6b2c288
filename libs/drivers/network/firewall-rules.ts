// The host's nftables tables. They have no sets, not even anonymous ones, because one version of nft
// crashes on sets that another has written, and the host's own nft must go on working.
import { EGRESS_BRIDGE, VPC_API_ADDRESS } from '#platform';
import type { TunnelPolicy } from '#platform';
import { Labels } from '../docker/labels.js';
import type { HostNetwork } from './host-report.js';
import { deleteTable, forEach } from './nftables.js';
import { tunnelChains } from './tunnel-rules.js';

const PRIVATE_BLOCKS = [
  '10.0.0.0/8',
  '172.16.0.0/12',
  '192.168.0.0/16',
  '100.64.0.0/10',
  '169.254.0.0/16',
  EGRESS_BRIDGE.block,
];
const PROTOCOLS = ['tcp', 'udp'];
const SWARM_PORTS = [2377, 4789, 7946];

/**
 * The port is above Linux's ephemeral range. Installations that share a host seldom get the same
 * port.
 */
export const relayPortOf = (bridgePrefix: string): number =>
  61_000 + (parseInt(bridgePrefix.slice(-4), 16) % 4500);

export const mainTableOf = (bridgePrefix: string): string => `inet cloudyard_${bridgePrefix}`;
const peersTableOf = (bridgePrefix: string) => `${mainTableOf(bridgePrefix)}_peers`;
const isolationTableOf = (bridgePrefix: string) => `ip cloudyard_${bridgePrefix}_vpcs`;

export const removalRules = (bridgePrefix: string): string =>
  [mainTableOf, peersTableOf, isolationTableOf].map((of) => deleteTable(of(bridgePrefix))).join('');

/**
 * An overlay network trusts whatever reaches its port. These rules keep other machines out of every
 * VPC, including a host that was declared lost and still has open connections. A packet from an
 * instance would arrive with its host's address, so it is dropped before it leaves that host.
 */
export function peerRules(
  bridgePrefix: string,
  peers: string[],
  tunnel?: TunnelPolicy | null,
): string {
  const table = peersTableOf(bridgePrefix);
  const dropSwarm = (side: string) =>
    forEach(PROTOCOLS, (protocol) =>
      forEach(SWARM_PORTS, (port) => `${protocol} ${side} ${port} drop`),
    );
  return `${deleteTable(table)}
  table ${table} {
    chain to_swarm {
      ${dropSwarm('dport')}
    }
    chain input {
      type filter hook input priority -10;
      iifname lo accept
      ${forEach(peers, (peer) => `ip saddr ${peer} accept`)}
      jump to_swarm
      ${dropSwarm('sport')}
    }
    chain forward {
      type filter hook forward priority -10;
      ${forEach(peers, (peer) => `iifname "${bridgePrefix}*" ip daddr ${peer} jump to_swarm`)}
    }${tunnel ? tunnelChains(bridgePrefix, tunnel) : ''}
  }`;
}

/**
 * Drops a packet whose route leads from one of our bridges to another. Docker does so too, but loses
 * its rules when firewalld reloads, and leaves them out with `allow-direct-routing`. This is a table
 * of its own, since some kernels lack `fib`.
 */
export function isolationRules(bridgePrefix: string): string {
  const table = isolationTableOf(bridgePrefix);
  const ours = `"${bridgePrefix}*"`;
  return `${deleteTable(table)}
  table ${table} {
    chain prerouting {
      type filter hook prerouting priority -10;
      iifname ${ours} fib daddr oifname ${ours} fib daddr . iif oif missing drop
    }
  }`;
}

/**
 * Keeps VPCs from the host and its LAN. An `accept` ends only this table's chain: Docker's rules and
 * the operator's still apply. From version 29 Docker lets networks reach each other's published
 * ports, so that traffic is dropped here. So is traffic within the bridge that all overlays share.
 */
export function firewallRules(
  { bridgePrefix, egressBridge }: Pick<Labels, 'bridgePrefix' | 'egressBridge'>,
  host: Omit<HostNetwork, 'routes'>,
  allowed: string[],
): string {
  const table = mainTableOf(bridgePrefix);
  const ours = `"${bridgePrefix}*"`;
  const exceptions = `
      iifname != ${ours} accept
      ct state established,related accept
      ${forEach(allowed, (block) => `ip daddr ${block} accept`)}`;
  // Before version 28, Docker lets a machine on the LAN route straight to a port that is published
  // on loopback.
  const fromOutside = `iifname != ${ours} oifname ${ours}`;
  const inbound = `
      ${fromOutside} ct state established,related accept
      ${fromOutside} ct status dnat ct original ip daddr != 127.0.0.0/8 accept
      ${fromOutside} drop`;
  const relayPort = relayPortOf(bridgePrefix);
  const toRelay = `ip daddr ${VPC_API_ADDRESS} tcp dport ${relayPort}`;
  const dns = forEach(host.resolvers, (resolver) =>
    forEach(PROTOCOLS, (protocol) => `ip daddr ${resolver} ${protocol} dport 53 accept`),
  );

  return `${deleteTable(table)}
  table ${table} {
    chain prerouting {
      type nat hook prerouting priority -110;
      iifname ${ours} ip daddr ${VPC_API_ADDRESS} tcp dport 80 dnat ip to ${VPC_API_ADDRESS}:${relayPort}
    }
    chain input {
      type filter hook input priority -10;
      iifname ${ours} ${toRelay} accept
      ${toRelay} drop ${exceptions}
      ${dns}
      drop
    }
    chain forward {
      type filter hook forward priority -10;
      iifname "${egressBridge}" oifname "${egressBridge}" drop ${inbound} ${exceptions}
      oifname ${ours} ct status dnat drop
      oifname ${ours} accept
      ${dns}
      ${forEach([...PRIVATE_BLOCKS, ...host.onLinkBlocks], (block) => `ip daddr ${block} drop`)}
    }
  }`;
}
