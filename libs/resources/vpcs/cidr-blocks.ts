import ipaddr from 'ipaddr.js';

export const PREFIX_BITS = { widest: 16, narrowest: 28, default: 20 };

const PRIVATE = ['10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16'];
/** Tried first for a free block, since few LANs, VPNs or Docker's own pools use it. */
export const SELDOM_USED = '10.208.0.0/12';
/** A region holds 256 blocks of the default size. */
const REGION_BITS = 12;

/** A range of IPv4 addresses as numbers, both ends included. */
export interface Range {
  first: number;
  last: number;
}

/** For an address that is known to be well formed. */
const toNumber = (address: string) =>
  address.split('.').reduce((sum, octet) => sum * 256 + Number(octet), 0);
const toText = (address: number) => [24, 16, 8, 0].map((at) => (address >>> at) & 255).join('.');
const sizeOf = (bits: number) => 2 ** (32 - bits);

export const bitsOf = (block: string): number => Number(block.split('/')[1]);

function rangeOf(block: string): Range {
  const size = sizeOf(bitsOf(block));
  const first = Math.floor(toNumber(block.replace(/\/.*/, '')) / size) * size;
  return { first, last: first + size - 1 };
}

export function overlaps(one: string, other: string): boolean {
  const { first, last } = rangeOf(one);
  const otherRange = rangeOf(other);
  return first <= otherRange.last && otherRange.first <= last;
}

export const contains = (outer: string, inner: string): boolean =>
  overlaps(outer, inner) && bitsOf(outer) <= bitsOf(inner);

/** The region of a VPC's block, or its whole private range if that is smaller. */
export function regionOf(block: string): string {
  const region = `${toText(rangeOf(block.replace(/\d+$/, `${REGION_BITS}`)).first)}/${REGION_BITS}`;
  return PRIVATE.find((range) => contains(region, range)) ?? region;
}

const isBlock = (text: string) =>
  /^((0|[1-9]\d*)[./]){4}[1-9]?\d$/.test(text) && ipaddr.IPv4.isValidCIDR(text);

/**
 * What is wrong with a block that a user gave, in words that follow the field's name. Undefined for
 * a valid block.
 */
export function cidrFault(block: string): string | undefined {
  if (!isBlock(block)) return 'must be an IPv4 block such as 10.20.0.0/16';
  const aligned = `${toText(rangeOf(block).first)}/${bitsOf(block)}`;
  return aligned === block ? undefined : `must start at its first address: ${aligned}`;
}

/** As `cidrFault`, for the block of a VPC or a subnet. */
export function blockFault(block: string): string | undefined {
  if (!isBlock(block)) return cidrFault(block);
  const bits = bitsOf(block);
  if (bits < PREFIX_BITS.widest || bits > PREFIX_BITS.narrowest) {
    return `must be from /${PREFIX_BITS.widest} to /${PREFIX_BITS.narrowest}, not /${bits}`;
  }
  if (!PRIVATE.some((range) => contains(range, block))) {
    return `must lie in a private range (${PRIVATE.join(', ')}), which ${block} does not`;
  }
  return cidrFault(block);
}

/**
 * The usable addresses of a block: all of a /31 or /32, and otherwise all but the first and the
 * last.
 */
export function* addressesOf(block: string): Generator<string> {
  const { first, last } = rangeOf(block);
  const ends = bitsOf(block) >= 31 ? 0 : 1;
  for (let address = first + ends; address <= last - ends; address++) yield toText(address);
}

/** The lowest block of that size, in the first range that has one, which overlaps nothing taken. */
export function freeBlock(
  bits: number,
  taken: (string | Range)[],
  within = [SELDOM_USED, ...PRIVATE],
) {
  const size = sizeOf(bits);
  const obstacles = taken
    .map((it) => (typeof it === 'string' ? rangeOf(it) : it))
    .sort((a, b) => a.first - b.first);
  for (const range of within.map(rangeOf)) {
    let { first } = range;
    for (const obstacle of obstacles) {
      if (obstacle.first >= first + size) break;
      if (obstacle.last >= first) first = Math.ceil((obstacle.last + 1) / size) * size;
    }
    if (first + size - 1 <= range.last) return `${toText(first)}/${bits}`;
  }
  return undefined;
}

/** The host's own address on a VPC's bridge. */
export const routerOf = (vpcBlock: string): string => toText(rangeOf(vpcBlock).first + 1);

/** The address that is reserved for the gateway container. */
export const gatewayOf = (vpcBlock: string): string => toText(rangeOf(vpcBlock).first + 2);

/** The last part of a VPC's block, up to 64 addresses, from which an overlay gives each host two. */
export function hostsRangeOf(vpcBlock: string): string {
  const bits = bitsOf(vpcBlock);
  const own = bits >= 27 ? bits + 1 : Math.max(bits + 2, 26);
  return `${toText(rangeOf(vpcBlock).last + 1 - sizeOf(own))}/${own}`;
}

/** The lowest address of `block` that is not reserved, not used and in no block of `avoid`. */
export function freeAddress(vpcBlock: string, block: string, used: string[], avoid: string[] = []) {
  const taken = new Set([...used, routerOf(vpcBlock), gatewayOf(vpcBlock)].map(toNumber));
  const obstacles = avoid.map(rangeOf);
  const { first, last } = rangeOf(block);
  for (let address = first + 1; address < last; address++) {
    const obstacle = obstacles.find((range) => range.first <= address && address <= range.last);
    if (obstacle) address = obstacle.last;
    else if (!taken.has(address)) return toText(address);
  }
  return undefined;
}
