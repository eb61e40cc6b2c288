// Tells from addresses which host a process or a server is on. All of it is pure.
import ipaddr from 'ipaddr.js';
import type { Host } from '#resources/hosts';

type KnownHost = Pick<Host, 'id' | 'url' | 'address' | 'routes'>;

/** What a worker knows of the machine that it runs on. */
export interface Machine {
  /** Its IPv4 addresses with their prefix lengths, such as `10.0.0.5/24`, without loopback. */
  cidrs: string[];
  /** It reaches the first host's engine through a socket, and not over the network. */
  hasEngineSocket: boolean;
}

const addressIn = (cidr: string) => cidr.replace(/\/.*/, '');
const contains = (cidr: string, address: string) =>
  ipaddr.IPv4.isValid(address) && ipaddr.IPv4.parse(address).match(ipaddr.IPv4.parseCIDR(cidr));

export function hostOfMachine(
  { cidrs, hasEngineSocket }: Machine,
  hosts: KnownHost[],
): KnownHost | undefined {
  const byAddress = hosts.find(({ address }) => cidrs.some((cidr) => addressIn(cidr) === address));
  const first = hosts.find(({ url }) => url === null);
  if (byAddress || !first || !hasEngineSocket) return byAddress;
  // A socket can be forwarded. A host that is a neighbour on this machine's network is another machine.
  const { address } = first;
  return address && cidrs.some((cidr) => contains(cidr, address)) ? undefined : first;
}

export function hostOfAddress(
  address: string,
  machine: Machine,
  hosts: KnownHost[],
): KnownHost | undefined {
  const own = hostOfMachine(machine, hosts);
  const isLoopback = address.startsWith('127.') || address === '::1';
  if (isLoopback || machine.cidrs.some((cidr) => addressIn(cidr) === address)) return own;
  const holders = hosts.filter(
    (it) => it.address === address || it.routes.includes(`${address}/32`),
  );
  if (holders.length > 0) return holders.find((host) => host === own) ?? holders[0];
  // A worker in a container has an address that its host lacks, and its neighbours are containers there.
  const isBridge = (cidr: string) =>
    own?.routes.includes(`${addressIn(cidr)}/32`) === false &&
    own.routes.includes(
      `${ipaddr.IPv4.networkAddressFromCIDR(cidr).toString()}${cidr.replace(/^[^/]*/, '')}`,
    );
  return machine.cidrs.some((cidr) => isBridge(cidr) && contains(cidr, address)) ? own : undefined;
}
