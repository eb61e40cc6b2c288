import fc from 'fast-check';
import ipaddr from 'ipaddr.js';
import {
  blockFault,
  contains,
  freeAddress,
  freeBlock,
  overlaps,
} from '#dist/libs/resources/vpcs/cidr-blocks.js';

const SEEDED = { seed: 7, numRuns: 300 };

const block = (widest) =>
  fc
    .tuple(
      fc.integer({ min: 208, max: 209 }),
      fc.nat(255),
      fc.nat(255),
      fc.integer({ min: widest, max: 28 }),
    )
    .map(
      ([b, c, d, bits]) =>
        `${ipaddr.IPv4.networkAddressFromCIDR(`10.${b}.${c}.${d}/${bits}`)}/${bits}`,
    );

test('two blocks overlap exactly when ipaddr.js finds the start of one in the other', () => {
  const holds = (a, b) => ipaddr.parseCIDR(b)[0].match(ipaddr.parseCIDR(a));
  fc.assert(
    fc.property(block(16), block(16), (a, b) => overlaps(a, b) === (holds(a, b) || holds(b, a))),
    SEEDED,
  );
});

test('a free block is valid, has the size asked for, and overlaps nothing taken', () => {
  const property = fc.property(
    fc.array(block(12)),
    fc.integer({ min: 16, max: 28 }),
    (taken, bits) => {
      const free = freeBlock(bits, taken);
      expect([blockFault(free), free.split('/')[1]]).toEqual([undefined, `${bits}`]);
      expect(taken.filter((other) => overlaps(other, free))).toEqual([]);
    },
  );
  fc.assert(property, SEEDED);
});

test('a free block is sought in every private range before there is none', () => {
  expect(freeBlock(16, ['10.0.0.0/8', '172.16.0.0/12'])).toBe('192.168.0.0/16');
  expect(freeBlock(16, ['10.0.0.0/8', '172.16.0.0/12', '192.168.1.0/24'])).toBeUndefined();
});

test('a /28 gives out twelve addresses, each once and each inside it', () => {
  const vpc = '192.168.255.240/28';
  const used = [];
  for (let next; (next = freeAddress(vpc, vpc, used));) used.push(next);
  expect([used.length, used[0], used.at(-1)]).toEqual([12, '192.168.255.243', '192.168.255.254']);
  expect(used.every((address) => contains(vpc, `${address}/32`))).toBe(true);
});
