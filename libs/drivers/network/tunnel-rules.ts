import type { TunnelPolicy } from '#platform';
import { forEach } from './nftables.js';

// Which packets between hosts must travel through WireGuard. Hosts keep their own addresses, so their
// Swarm does not notice the tunnel. The firewall marks those packets, a routing rule sends marked
// packets into the tunnel, and the firewall drops any that is about to leave another way.

/** The firewall mark, and the number of the routing table. */
export const TUNNEL_MARK = 7947;
const VXLAN_PORT = 4789;
/** The image has no /etc/protocols, from which `ip` would learn the names. */
const IPPROTO = { tcp: 6, udp: 17 };

/** The name does not begin with the prefix, which would make the tunnel count as a VPC's bridge. */
export const tunnelDeviceOf = (bridgePrefix: string): string => `wg${bridgePrefix}`;

const splitServices = ({ address, services }: TunnelPolicy) => ({
  own: services.filter((service) => service.address === address),
  remote: services.filter((service) => service.address !== address),
});

/**
 * Chains for an nftables table of the `inet` family.
 *
 * Overlay packets are routed into the tunnel only after VXLAN has sized them for the host's link. The
 * kernel then fragments those that are too large, so an overlay keeps the MTU that it was made with.
 */
export function tunnelChains(bridgePrefix: string, policy: TunnelPolicy): string {
  const { address, encryptedPeers, clearPeers } = policy;
  const { own, remote } = splitServices(policy);
  const device = `"${tunnelDeviceOf(bridgePrefix)}"`;
  const mark = `meta mark set ${TUNNEL_MARK}`;
  const vxlan = `udp dport ${VXLAN_PORT}`;
  const toOwn = (port: number) =>
    `meta l4proto tcp ct original ip daddr ${address} ct original proto-dst ${port}`;
  return `
    chain mark_to_peers {
      ${forEach(encryptedPeers, (peer) => `ip daddr ${peer} ${mark}`)}
    }
    chain drop_from_peers {
      ${forEach(encryptedPeers, (peer) => `ip saddr ${peer} drop`)}
    }
    chain mark_services {
      ${forEach(remote, (it) => `ip daddr ${it.address} tcp dport ${it.port} ${mark}`)}
      ${forEach(own, ({ port }) => `ip saddr ${address} tcp sport ${port} jump mark_to_peers`)}
      ${forEach(own, ({ port }) => `ct direction reply ${toOwn(port)} jump mark_to_peers`)}
    }
    chain tunnel_prerouting {
      type filter hook prerouting priority -150;
      iifname ${device} accept
      ${vxlan} jump drop_from_peers
      ${forEach(own, ({ port }) => `ip daddr ${address} tcp dport ${port} jump drop_from_peers`)}
      ${forEach(remote, (it) => `ip saddr ${it.address} tcp sport ${it.port} drop`)}
      jump mark_services
    }
    chain tunnel_output {
      type route hook output priority -150;
      oifname lo accept
      ${forEach(clearPeers, (peer) => `ip daddr ${peer} accept`)}
      meta nfproto ipv4 ${vxlan} ${mark}
      jump mark_services
    }
    chain tunnel_postrouting {
      type filter hook postrouting priority 0;
      meta mark ${TUNNEL_MARK} oifname != ${device} drop
    }
    chain tunnel_source {
      type nat hook postrouting priority 90;
      oifname ${device} ip saddr != ${address} snat ip to ${address}
    }`;
}

/**
 * Selectors for `ip rule`. The reverse path filter ignores marks, so the rules that name ports let
 * it accept what arrives through the tunnel. They also give TCP the tunnel's MTU from the start.
 */
export function routingSelectors(policy: TunnelPolicy): string[] {
  const { own, remote } = splitServices(policy);
  return [
    `fwmark ${TUNNEL_MARK}`,
    `ipproto ${IPPROTO.udp} sport ${VXLAN_PORT}`,
    ...own.map(({ port }) => `ipproto ${IPPROTO.tcp} sport ${port}`),
    ...remote.map(({ address, port }) => `to ${address} ipproto ${IPPROTO.tcp} dport ${port}`),
  ];
}
