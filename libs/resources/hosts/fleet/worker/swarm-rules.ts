// Who is what in the hosts' Swarm: pure functions of their rows.
import type { SwarmNode, SwarmMembership } from '#drivers';
import { isAnswering } from '../host.entity.js';
import type { Host } from '../host.entity.js';

/** The addresses from which a host is to take the Swarm's traffic. */
export const peersOf = (host: Host, hosts: Host[]): string[] =>
  hosts.flatMap(({ id, address, shutOutAt }) =>
    id === host.id || shutOutAt ? [] : (address ?? []),
  );

/**
 * Leaving a Swarm destroys what a manager holds of it. So a host leaves only one that it came into
 * after it was seen to be in none, and that names no manager or one of the other hosts.
 */
export function mayLeave(
  host: Host,
  hosts: Host[],
  { managerAddresses }: SwarmMembership,
): boolean {
  const isOurs = hosts.some((it) => it !== host && managerAddresses.includes(it.address ?? ''));
  return host.peers !== null && (isOurs || managerAddresses.length === 0);
}

/** Those of the others that are in, and are not themselves being shut out. */
export const fellowsOf = (host: Host, hosts: Host[]): Host[] =>
  hosts.filter(({ id, nodeId, shutOutAt }) => id !== host.id && nodeId && !shutOutAt);

/**
 * A majority of the managers must be there for any container to join a VPC, so they are odd in
 * number. A lost host still counts, and the roles do not change more than they must while it is away.
 */
export function roleOf(host: Host, hosts: Host[]): SwarmNode['role'] {
  const staying = hosts.filter((it) => (it.nodeId ?? it.lostAt) && it.scheduling !== 'removing');
  const seats = [5, 3].find((count) => count <= staying.length) ?? 1;
  const claim = (it: Host) => 2 * Number(it.isManager) + Number(isAnswering(it));
  const seated = staying
    .filter(({ nodeId, shutOutAt }) => nodeId && !shutOutAt)
    .sort((one, other) => claim(other) - claim(one))
    .slice(0, seats);
  return seated.some(({ id }) => id === host.id) ? 'manager' : 'worker';
}
