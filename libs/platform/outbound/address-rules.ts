import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

type Address = ipaddr.IPv4 | ipaddr.IPv6;

const RANGE_NAMES: Record<string, string> = {
  loopback: 'loopback',
  linkLocal: 'link-local',
  private: 'private',
  uniqueLocal: 'private',
  deprecatedSiteLocal: 'private',
  carrierGradeNat: 'carrier-grade NAT',
  unspecified: 'unspecified',
  multicast: 'multicast',
  broadcast: 'broadcast',
};

/** The only part of IPv6 that is allocated for the internet. */
const GLOBAL_UNICAST = ipaddr.parseCIDR('2000::/3');

/**
 * IPv6 blocks that embed an IPv4 address (mapped, NAT64, 6to4), and the byte at which that address
 * starts.
 */
const IPV4_EMBEDDINGS = [
  { block: ipaddr.parseCIDR('::ffff:0:0/96'), at: 12 },
  { block: ipaddr.parseCIDR('64:ff9b::/96'), at: 12 },
  { block: ipaddr.parseCIDR('2002::/16'), at: 2 },
];

const isIn = (address: Address, block: [Address, number]) =>
  address.kind() === block[0].kind() && address.match(block);

function destinationOf(address: Address): Address {
  const embedding = IPV4_EMBEDDINGS.find(({ block }) => isIn(address, block));
  if (!embedding) return address;
  return ipaddr.fromByteArray(address.toByteArray().slice(embedding.at, embedding.at + 4));
}

/**
 * Whether the text is an address or a block. Spellings such as `010.1` are refused, because parsers
 * disagree on them.
 */
export const isAddressOrBlock = (text: string): boolean =>
  isIP(text.replace(/\/\d+$/, '')) > 0 && (ipaddr.isValid(text) || ipaddr.isValidCIDR(text));

function blockOf(text: string): [Address, number] {
  if (text.includes('/')) return ipaddr.parseCIDR(text);
  const address = ipaddr.parse(text);
  return [address, address.kind() === 'ipv4' ? 32 : 128];
}

/**
 * The kind of range that blocks an outgoing request to an address, or undefined if the request may
 * go there.
 * @param allowed lists addresses and blocks that may be reached although they are not public.
 */
export function closedRangeOf(text: string, allowed: readonly string[]): string | undefined {
  if (!ipaddr.isValid(text)) return 'malformed';
  const given = ipaddr.parse(text);
  const address = destinationOf(given);
  if (allowed.map(blockOf).some((block) => isIn(given, block) || isIn(address, block))) {
    return undefined;
  }
  const range = address.range();
  if (range !== 'unicast') return RANGE_NAMES[range] ?? 'reserved';
  return address.kind() === 'ipv4' || isIn(address, GLOBAL_UNICAST) ? undefined : 'reserved';
}
