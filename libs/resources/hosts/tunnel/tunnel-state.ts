// The hosts' encryption, as pure functions of their rows.
import { isDeepStrictEqual } from 'node:util';
import { MINUTE_MS, quote, SECOND_MS } from '#platform';
import type { HostService } from '#platform';
import { withReason } from '#reconcile';
import { Host, isAnswering } from '../fleet/host.entity.js';
import type { ObservedPeer, ObservedTunnel } from './observed-tunnel.js';

/** WireGuard renews a session every two minutes, and gives one up after three. */
const SESSION_MS = 3 * MINUTE_MS;
/** Two hosts learn each other's keys at different moments, so a first handshake takes a while. */
const HANDSHAKE_GRACE_MS = 15 * SECOND_MS;

export const TUNNEL_STATUSES = ['off', 'unused', 'starting', 'on', 'stopping'] as const;

/** An only host has nobody to encrypt for, and so runs nothing. */
export const needsTunnel = (host: Host, hosts: Host[]): boolean =>
  host.wantsEncryption && hosts.length > 1;

/** Whether the firewall of `host` was last seen to allow only encrypted traffic with `other`. */
export const encryptsTo = ({ tunnelPolicy }: Host, { address }: Host): boolean =>
  address !== null && Boolean(tunnelPolicy?.encryptedPeers.includes(address));

export const areEncrypted = (one: Host, other: Host): boolean =>
  encryptsTo(one, other) && encryptsTo(other, one);

export function tunnelStatusOf(host: Host, hosts: Host[]): (typeof TUNNEL_STATUSES)[number] {
  if (needsTunnel(host, hosts)) return host.isEncrypting && host.tunnelPolicy ? 'on' : 'starting';
  if (host.tunnel ?? host.tunnelPolicy) return 'stopping';
  return host.wantsEncryption ? 'unused' : 'off';
}

export function observePeer(hostId: string, now: Date, ageMs?: number, before?: ObservedPeer) {
  const isUp = ageMs !== undefined && ageMs < SESSION_MS;
  const handshakeAt = ageMs === undefined ? null : new Date(now.getTime() - ageMs).toISOString();
  const downSince = isUp ? null : (before?.downSince ?? now.toISOString());
  return { hostId, handshakeAt, downSince };
}

/** Whether a peer has been without a session for longer than a healthy one ever is. */
export const isOverdue = ({ at }: ObservedTunnel, { downSince }: ObservedPeer): boolean =>
  downSince !== null && Date.parse(at) - Date.parse(downSince) >= HANDSHAKE_GRACE_MS;

/** The other hosts that already encrypt, and with which this tunnel has no session. */
export const unreachedPeersOf = (host: Host, hosts: Host[], { peers }: ObservedTunnel): Host[] =>
  hosts
    .filter((other) => other.id !== host.id && other.isEncrypting && isAnswering(other))
    .filter(({ id }) => !peers.some((peer) => peer.hostId === id && !peer.downSince));

/** What a host waits for before it joins, so that none of its overlay traffic is ever in the clear. */
export function encryptionObstacleOf(host: Host, members: Host[]): string | undefined {
  if (!host.wantsEncryption) return undefined;
  if (!host.tunnelPolicy) return withReason('Its tunnel is being set up.', host.tunnelReason);
  const other = members.find(
    (it) => it.wantsEncryption && isAnswering(it) && !areEncrypted(host, it),
  );
  return (
    other && withReason(`The tunnel of ${quote(other.name)} is being set up.`, other.tunnelReason)
  );
}

/** @param services may be anywhere. Only those at an encrypting host's address can be covered. */
export function tunnelPolicyOf(host: Host, hosts: Host[], services: HostService[]) {
  const { address } = host;
  if (!host.isEncrypting || !address) return null;
  const addressesOf = (test: (other: Host) => boolean) =>
    hosts.flatMap((other) => (other.id !== host.id && test(other) && other.address) || []);
  const encryptedPeers = addressesOf((other) => other.isEncrypting);
  // A host that is to encrypt joins only once it does, so it is sent nothing before that.
  const clearPeers = addressesOf(
    (other) => !other.isEncrypting && (other.nodeId !== null || !other.wantsEncryption),
  );
  const covered = services.filter((it) => [address, ...encryptedPeers].includes(it.address));
  const distinct = new Map(covered.map((it) => [`${it.address}:${it.port}`, it]));
  return { address, encryptedPeers, clearPeers, services: [...distinct.values()] };
}

/** Reads `host:port`, as an api announces it. */
export function serviceAt(hostAndPort: string): HostService {
  const colon = hostAndPort.lastIndexOf(':');
  return { address: hostAndPort.slice(0, colon), port: Number(hostAndPort.slice(colon + 1)) };
}

/** True of a server on an encrypted peer, until the host's firewall has the rules for that server. */
export const awaitsTunnel = ({ tunnelPolicy: policy }: Host, service: HostService): boolean =>
  policy !== null &&
  policy.encryptedPeers.includes(service.address) &&
  !policy.services.some((it) => isDeepStrictEqual(it, service));
