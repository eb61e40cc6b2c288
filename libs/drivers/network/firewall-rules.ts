import { isIPv4 } from 'node:net';
import { VPC_API_ADDRESS, EGRESS_BRIDGE } from '#platform';

const PRIVATE_BLOCKS = [
  '10.0.0.0/8',
  '172.16.0.0/12',
  '192.168.0.0/16',
  '100.64.0.0/10',
  '169.254.0.0/16',
  EGRESS_BRIDGE.block,
];
/** A wider route, such as a VPN's 0.0.0.0/1, is in effect a default route. */
export const WIDEST_ROUTE_BITS = 8;

export interface HostNetwork {
  /** Every block that the host routes somewhere, apart from our own VPCs. */
  routes: string[];
  /** The blocks that are directly on one of the host's links: its LAN, whether private or not. */
  onLinkBlocks: string[];
  /**
   * The host's DNS servers. Empty behind a stub resolver, whose upstream servers cannot be seen.
   */
  resolvers: string[];
}

/** @param report is a line of `ip -json route`, followed by resolv.conf. */
export function readHostNetwork(report: string, bridgePrefix: string): HostNetwork {
  type Route = { dst: string; dev?: string; type?: string; gateway?: string };
  const json = /^\[.*/m.exec(report)?.[0];
  if (!json) throw new Error("The helper container did not print the host's routes.");
  const routes = (JSON.parse(json) as Route[])
    .filter(({ dst, dev }) => dst !== 'default' && !dev?.startsWith(bridgePrefix))
    .filter(({ dst, type }) => !dst.startsWith('127.') && (!type || type === 'local'))
    .map((route) => ({ ...route, dst: route.dst.includes('/') ? route.dst : `${route.dst}/32` }))
    .filter(({ dst }) => Number(dst.split('/')[1]) >= WIDEST_ROUTE_BITS);
  const blocks = (some: Route[]) => [...new Set(some.map(({ dst }) => dst))].sort();

  const nameservers = [...report.matchAll(/^nameserver\s+(\S+)/gm)].map(([, server]) => server);
  return {
    routes: blocks(routes),
    onLinkBlocks: blocks(routes.filter(({ gateway }) => !gateway)),
    resolvers: nameservers.flatMap((ip) => (ip && isIPv4(ip) && !ip.startsWith('127.') ? ip : [])),
  };
}

/**
 * The port is above Linux's ephemeral range. Installations that share a host seldom get the same
 * port.
 */
export const relayPortOf = (bridgePrefix: string): number =>
  61_000 + (parseInt(bridgePrefix.slice(-4), 16) % 4500);

const tableOf = (bridgePrefix: string, part = '') => `inet cloudyard_${bridgePrefix}${part}`;

/**
 * Deletes a table whether or not it exists. nftables applies the rest of the same file atomically
 * with that.
 */
const deleteTable = (table: string) => `
  table ${table}
  delete table ${table}`;

const set = (name: string, blocks: string[]) =>
  `set ${name} { type ipv4_addr; flags interval; auto-merge; ${
    blocks.length > 0 ? `elements = { ${blocks.join(', ')} };` : ''
  } }`;

export const removalRules = (bridgePrefix: string): string =>
  deleteTable(tableOf(bridgePrefix)) + deleteTable(tableOf(bridgePrefix, '_peers'));

/**
 * An overlay network trusts whatever reaches its port. These rules keep other machines out of every
 * VPC, including a host that was declared lost and still has open connections. A packet from an
 * instance would arrive with its host's address, so it is dropped before it leaves that host.
 */
export function peerRules(bridgePrefix: string, peers: string[]): string {
  const table = tableOf(bridgePrefix, '_peers');
  const swarm = (side: string) => `meta l4proto { tcp, udp } th ${side} { 2377, 4789, 7946 } drop`;
  return `${deleteTable(table)}
  table ${table} {
    ${set('peers', peers)}
    chain input {
      type filter hook input priority -10;
      iifname lo accept
      ip saddr @peers accept
      ${swarm('dport')}
      ${swarm('sport')}
    }
    chain forward {
      type filter hook forward priority -10;
      iifname "${bridgePrefix}*" ip daddr @peers ${swarm('dport')}
    }
  }`;
}

/**
 * Our own nftables table, which is replaced atomically. An `accept` ends only this table's chain:
 * Docker's rules, which isolate networks from each other, and the operator's rules still apply.
 * From version 29 Docker lets networks reach each other's published ports, so that traffic is
 * dropped here.
 */
export function firewallRules(bridgePrefix: string, host: HostNetwork, allowed: string[]): string {
  const table = tableOf(bridgePrefix);
  const ours = `"${bridgePrefix}*"`;
  const exceptions = `
      iifname != ${ours} accept
      ct state established,related accept
      ip daddr @allowed accept`;
  // Before version 28, Docker lets a machine on the LAN route straight to a port that is published
  // on loopback.
  const fromOutside = `iifname != ${ours} oifname ${ours}`;
  const inbound = `
      ${fromOutside} ct state established,related accept
      ${fromOutside} ct status dnat ct original ip daddr != 127.0.0.0/8 accept
      ${fromOutside} drop`;
  const relayPort = relayPortOf(bridgePrefix);
  const toRelay = `ip daddr ${VPC_API_ADDRESS} tcp dport ${relayPort}`;
  const dns = 'meta l4proto { tcp, udp } th dport 53 accept';

  return `${deleteTable(table)}
  table ${table} {
    ${set('allowed', allowed)}
    ${set('resolvers', host.resolvers)}
    ${set('closed', [...PRIVATE_BLOCKS, ...host.onLinkBlocks])}
    chain prerouting {
      type nat hook prerouting priority -110;
      iifname ${ours} ip daddr ${VPC_API_ADDRESS} tcp dport 80 dnat ip to ${VPC_API_ADDRESS}:${relayPort}
    }
    chain input {
      type filter hook input priority -10;
      iifname ${ours} ${toRelay} accept
      ${toRelay} drop ${exceptions}
      ip daddr @resolvers ${dns}
      drop
    }
    chain forward {
      type filter hook forward priority -10; ${inbound} ${exceptions}
      oifname ${ours} ct status dnat drop
      oifname ${ours} accept
      ${host.resolvers.length > 0 ? 'ip daddr @resolvers' : ''} ${dns}
      ip daddr @closed drop
    }
  }`;
}
