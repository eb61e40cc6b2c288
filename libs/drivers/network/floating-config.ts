import { FLOATING_PORTS } from '#platform';
import { deleteTable, forEach } from './nftables.js';

// How a connection to a floating address reaches a published port. The firewall of the host that
// holds the address hands the connection to that host's HAProxy. That passes it to the HAProxy of the
// port's host, which connects to the port from the client's own address. Security groups therefore
// see the real source, and the hop between the hosts has one port, which the tunnel can cover.

/** The firewall mark of replies to a client's address, and the routing table that keeps them local. */
export const FLOATING_MARK = 7948;
export const FLOATING_FOLDER = '/etc/floating';
const PORTS_MAP = `${FLOATING_FOLDER}/ports.map`;
/** The firewall recognizes the proxy's connections by this user. Debian and systemd assign it to none. */
const PROXY_UID = 65_530;

export interface FloatingSpec {
  /** The host's own address. */
  address: string;
  /** The other hosts' addresses. */
  peers: string[];
  /** Where the host's published ports can be reached from the host itself. */
  publishAddress: string;
  /** Every host serves these itself, so they pass no proxy. */
  ingressPorts: number[];
  addresses: { address: string; routerId: number; forwardsPorts: boolean }[];
}

export interface ForwardedPort {
  port: number;
  hostAddress: string;
}

export const floatingTableOf = (bridgePrefix: string): string =>
  `ip cloudyard_${bridgePrefix}_floating`;

export const portsMapOf = (ports: ForwardedPort[]): string =>
  ports.map(({ port, hostAddress }) => `${port} ${hostAddress}\n`).join('');

/** The timeouts are as long as HAProxy allows, since only the two ends know when a connection is idle. */
export const proxyConfigOf = ({ address, publishAddress }: FloatingSpec): string => `global
  maxconn 8000
  uid ${PROXY_UID}
  gid ${PROXY_UID}
  setcap cap_net_raw
  stats socket /dev/shm/haproxy.sock mode 600 level admin

defaults
  mode tcp
  retries 0
  timeout connect 4s
  timeout client 24d
  timeout server 24d
  timeout client-fin 1m
  timeout server-fin 1m
  option tcpka
  clitcpka-idle 60s
  srvtcpka-idle 60s

listen from_clients
  bind 0.0.0.0:${FLOATING_PORTS.fromClients}
  tcp-request session reject unless { dst_port,map_str(${PORTS_MAP}) -m found }
  tcp-request session set-dst dst_port,map_str_ip(${PORTS_MAP})
  server host 0.0.0.0:${FLOATING_PORTS.fromHosts} send-proxy source ${address}

listen from_hosts
  bind 0.0.0.0:${FLOATING_PORTS.fromHosts} accept-proxy
  tcp-request session reject unless { dst_port,map_str(${PORTS_MAP}) -m str ${address} }
  tcp-request session set-dst ipv4(${publishAddress})
  server port 0.0.0.0 source 0.0.0.0 usesrc clientip
`;

/**
 * Whoever reaches the port between hosts can claim any source address, so only hosts may, and not
 * their instances. A tenant can reserve a port that a program of the host listens on, so the proxy
 * may connect only to what Docker forwards into a VPC.
 */
export function floatingRules(bridgePrefix: string, spec: FloatingSpec): string {
  const table = floatingTableOf(bridgePrefix);
  const ours = `"${bridgePrefix}*"`;
  const hosts = [spec.address, ...spec.peers];
  const betweenHosts = `tcp dport ${FLOATING_PORTS.fromHosts}`;
  const toProxy = forEach(
    spec.addresses.filter(({ forwardsPorts }) => forwardsPorts),
    ({ address }) => {
      const isHeld = `ip daddr ${address} fib daddr type local`;
      const toIngress = (port: number) =>
        `${isHeld} tcp dport ${port} dnat to ${spec.publishAddress}`;
      return `${forEach(spec.ingressPorts, toIngress)}
      ${isHeld} meta l4proto tcp dnat to ${address}:${FLOATING_PORTS.fromClients}`;
    },
  );
  return `${deleteTable(table)}
  table ${table} {
    chain from_clients {
      type nat hook prerouting priority -110;
      ${toProxy}
    }
    chain from_local_clients {
      type nat hook output priority -110;
      ${toProxy}
    }
    chain prerouting {
      type filter hook prerouting priority -150;
      ct mark ${FLOATING_MARK} ct direction reply meta mark set ${FLOATING_MARK}
      ${forEach(hosts, (host) => `iifname ${ours} ip daddr ${host} ${betweenHosts} drop`)}
    }
    chain input {
      type filter hook input priority -10;
      ct direction reply accept
      ${forEach(hosts, (host) => `ip saddr ${host} accept`)}
      ${betweenHosts} drop
    }
    chain from_proxy {
      ct status dnat ct mark set ${FLOATING_MARK} accept
      ${betweenHosts} accept
      drop
    }
    chain output {
      type filter hook output priority 0;
      meta skuid ${PROXY_UID} ct state new jump from_proxy
    }
    chain postrouting {
      type filter hook postrouting priority 0;
      ct mark ${FLOATING_MARK} ct direction original oifname != ${ours} drop
    }
  }
`;
}
