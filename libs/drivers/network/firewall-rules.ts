import { isIPv4 } from 'node:net';
import { VPC_API_ADDRESS, EGRESS_BRIDGE } from '#platform';

const NOT_THE_INTERNET = [
  ...['10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16'],
  ...['100.64.0.0/10', '169.254.0.0/16', EGRESS_BRIDGE.block],
];
/** A wider route, such as a VPN's 0.0.0.0/1, is a default route by another name. */
export const WIDEST_ROUTE_BITS = 8;

export interface HostNetwork {
  /** Every block that the host routes somewhere, apart from our own VPCs. */
  routes: string[];
  /** The blocks that are on one of its links: its LAN, whether private or not. */
  neighbours: string[];
  /** Empty behind a stub resolver, whose upstream servers cannot be seen. */
  resolvers: string[];
}

/** @param report a line of `ip -json route`, then resolv.conf. */
export function readHostNetwork(report: string, bridgePrefix: string): HostNetwork {
  type Route = { dst: string; dev?: string; type?: string; gateway?: string };
  const routes = (JSON.parse(/^\[.*/m.exec(report)?.[0] ?? '') as Route[])
    .filter(({ dst, dev }) => dst !== 'default' && !dev?.startsWith(bridgePrefix))
    .filter(({ dst, type }) => !dst.startsWith('127.') && (!type || type === 'local'))
    .map((route) => ({ ...route, dst: route.dst.includes('/') ? route.dst : `${route.dst}/32` }))
    .filter(({ dst }) => Number(dst.split('/')[1]) >= WIDEST_ROUTE_BITS);
  const blocks = (some: Route[]) => [...new Set(some.map(({ dst }) => dst))].sort();

  const nameservers = [...report.matchAll(/^nameserver\s+(\S+)/gm)].map(([, server]) => server);
  return {
    routes: blocks(routes),
    neighbours: blocks(routes.filter(({ gateway }) => !gateway)),
    resolvers: nameservers.flatMap((ip) => (ip && isIPv4(ip) && !ip.startsWith('127.') ? ip : [])),
  };
}

/** Above Linux's ephemeral ports. Installations that share a host seldom get the same. */
export const relayPortOf = (bridgePrefix: string): number =>
  61_000 + (parseInt(bridgePrefix.slice(-4), 16) % 4500);

const tableOf = (bridgePrefix: string, part = '') => `inet cloudyard_${bridgePrefix}${part}`;

/** Removes a table whether or not it is there. What follows in the same file is one step with it. */
const without = (table: string) => `
  table ${table}
  delete table ${table}`;

const set = (name: string, blocks: string[]) =>
  `set ${name} { type ipv4_addr; flags interval; auto-merge; ${
    blocks.length > 0 ? `elements = { ${blocks.join(', ')} };` : ''
  } }`;

export const noRules = (bridgePrefix: string): string =>
  without(tableOf(bridgePrefix)) + without(tableOf(bridgePrefix, '_peers'));

/**
 * An overlay believes whatever reaches its port. This keeps strangers out of every VPC, and so too a
 * host that has been given up, even on connections that it has open. What an instance sends would
 * arrive under its host's address, so it is dropped before it leaves.
 */
export function peerRules(bridgePrefix: string, peers: string[]): string {
  const table = tableOf(bridgePrefix, '_peers');
  const swarm = (side: string) => `meta l4proto { tcp, udp } th ${side} { 2377, 4789, 7946 } drop`;
  return `${without(table)}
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
 * An nftables table of our own, replaced in one step. Its `accept` only ends our say: the engine's
 * rules, which keep one network from another, and the operator's still apply. From version 29 the
 * engine lets networks reach each other's published ports, which is why those are dropped here.
 */
export function firewallRules(bridgePrefix: string, host: HostNetwork, allowed: string[]): string {
  const table = tableOf(bridgePrefix);
  const ours = `"${bridgePrefix}*"`;
  const exceptions = `
      iifname != ${ours} accept
      ct state established,related accept
      ip daddr @allowed accept`;
  // Before version 28 the engine lets a neighbour route straight to a port published on loopback.
  const fromOutside = `iifname != ${ours} oifname ${ours}`;
  const inbound = `
      ${fromOutside} ct state established,related accept
      ${fromOutside} ct status dnat ct original ip daddr != 127.0.0.0/8 accept
      ${fromOutside} drop`;
  const relayPort = relayPortOf(bridgePrefix);
  const toRelay = `ip daddr ${VPC_API_ADDRESS} tcp dport ${relayPort}`;
  const dns = 'meta l4proto { tcp, udp } th dport 53 accept';

  return `${without(table)}
  table ${table} {
    ${set('allowed', allowed)}
    ${set('resolvers', host.resolvers)}
    ${set('closed', [...NOT_THE_INTERNET, ...host.neighbours])}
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
