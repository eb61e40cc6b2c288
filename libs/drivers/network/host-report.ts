// Reads what `enforce-host-rules.sh` prints of a host.
import { isIPv4 } from 'node:net';
import { tunnelDeviceOf } from './tunnel-rules.js';

/** A wider route, such as a VPN's 0.0.0.0/1, is in effect a default route. */
export const WIDEST_ROUTE_BITS = 8;

export interface HostNetwork {
  /** Every block that the host routes somewhere, apart from our own VPCs. */
  routes: string[];
  /** The blocks that are directly on one of the host's links: its LAN, whether private or not. */
  onLinkBlocks: string[];
  /** The DNS servers that Docker asks from inside a container's network. */
  resolvers: string[];
}

/** What the Docker API does not tell of a host's kernel and firewall. */
export interface HostFeatures {
  /** The kernel took the rule that keeps VPCs apart. */
  canIsolateVpcs: boolean;
  /** `br_netfilter` is loaded. */
  hasBridgeFilter: boolean;
  /** Docker keeps its own rules in nftables, and not in iptables. */
  hasNftablesBackend: boolean;
  /** ufw is on, and none of its rules names the relay's port. */
  isRelayBlockedByUfw: boolean;
  /** The limits that a container gets by default. */
  openFiles: { soft: number; hard: number };
}

export const hasStubResolver = (report: string): boolean => /^nameserver\s+127\./m.test(report);

/** Docker asks a server on loopback from the host's own network, so that one needs no rule. */
export const resolversIn = (resolvConf: string): string[] =>
  [...resolvConf.matchAll(/^nameserver\s+(\S+)/gm)].flatMap(([, ip]) =>
    ip && isIPv4(ip) && !ip.startsWith('127.') ? ip : [],
  );

export function readHostNetwork(report: string, bridgePrefix: string): HostNetwork {
  type Route = { dst: string; dev?: string; type?: string; gateway?: string };
  const json = /^\[.*/m.exec(report)?.[0];
  if (!json) throw new Error("The helper container did not print the host's routes.");
  const routes = (JSON.parse(json) as Route[])
    .filter(({ dst, dev }) => dst !== 'default' && !dev?.startsWith(bridgePrefix))
    .filter(({ dev }) => dev !== tunnelDeviceOf(bridgePrefix))
    .filter(({ dst, type }) => !dst.startsWith('127.') && (!type || type === 'local'))
    .map((route) => ({ ...route, dst: route.dst.includes('/') ? route.dst : `${route.dst}/32` }))
    .filter(({ dst }) => Number(dst.split('/')[1]) >= WIDEST_ROUTE_BITS);
  const blocks = (some: Route[]) => [...new Set(some.map(({ dst }) => dst))].sort();
  return {
    routes: blocks(routes),
    onLinkBlocks: blocks(routes.filter(({ gateway }) => !gateway)),
    resolvers: resolversIn(report),
  };
}

export function readHostFeatures(report: string): HostFeatures {
  const has = (feature: string) => report.split('\n').includes(`has ${feature}`);
  const [, soft, hard] = /^open_files (\d+) (\d+)$/m.exec(report) ?? [];
  return {
    canIsolateVpcs: has('vpc_isolation'),
    hasBridgeFilter: has('bridge_filter'),
    hasNftablesBackend: has('nftables_backend'),
    isRelayBlockedByUfw: has('ufw_in_the_way'),
    openFiles: { soft: Number(soft), hard: Number(hard) },
  };
}
