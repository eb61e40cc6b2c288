// The hosts' peers and roles in their Swarm, as pure functions of their rows.
import type { SwarmNode, SwarmMembership } from '#drivers';
import { isAnswering } from '../host.entity.js';
import type { Host } from '../host.entity.js';

/** The addresses from which a host is to accept the Swarm's traffic. */
export const peersOf = (host: Host, hosts: Host[]): string[] =>
  hosts.flatMap(({ id, address, fencedAt }) => (id === host.id || fencedAt ? [] : (address ?? [])));

/**
 * Leaving a Swarm destroys a manager's copy of its state. So a host leaves only a Swarm that it
 * entered after it was seen to be in none, and whose managers are unknown or include one of our
 * other hosts.
 */
export function mayLeave(
  host: Host,
  hosts: Host[],
  { managerAddresses }: SwarmMembership,
): boolean {
  const isOurs = hosts.some(
    (other) => other !== host && other.address && managerAddresses.includes(other.address),
  );
  return host.peers !== null && (isOurs || managerAddresses.length === 0);
}

/** The other hosts that are in the Swarm, and are not fenced. */
export const otherMembersOf = (host: Host, hosts: Host[]): Host[] =>
  hosts.filter(({ id, nodeId, fencedAt }) => id !== host.id && nodeId && !fencedAt);

/**
 * No container can join a VPC without a majority of the managers, so their number is odd. A lost
 * host still counts, so that roles change as little as possible while it is away.
 */
export function roleOf(host: Host, hosts: Host[]): SwarmNode['role'] {
  const staying = hosts.filter((it) => (it.nodeId ?? it.lostAt) && it.scheduling !== 'removing');
  const managerCount = [5, 3].find((count) => count <= staying.length) ?? 1;
  const priorityOf = (it: Host) => 2 * Number(it.isManager) + Number(isAnswering(it));
  const managers = staying
    .filter(({ nodeId, fencedAt }) => nodeId && !fencedAt)
    .sort((one, other) => priorityOf(other) - priorityOf(one))
    .slice(0, managerCount);
  return managers.some(({ id }) => id === host.id) ? 'manager' : 'worker';
}

/** For a member of the Swarm. No host joins without an address, and a member's cannot change. */
export function addressOf({ name, address }: Host): string {
  if (!address) throw new Error(`The host ${name} is in the Swarm, and has no address`);
  return address;
}
