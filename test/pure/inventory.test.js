import { Readable } from 'node:stream';
import fc from 'fast-check';
import { parseJsonArray } from '#dist/libs/drivers/docker/json-array.js';
import {
  digestsOf,
  changedBetween,
} from '#dist/libs/resources/hosts/drift/worker/inventory-digests.js';

const SEEDED = { seed: 11, numRuns: 300 };

function read(text, chunkBytes) {
  const bytes = Buffer.from(text);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunkBytes)
    chunks.push(bytes.subarray(at, at + chunkBytes));
  return Readable.from(parseJsonArray(Readable.from(chunks))).toArray();
}

const awkward = fc.string({ unit: fc.constantFrom(...'"\\{}[],é😀 ') });
const lists = fc.array(fc.dictionary(awkward, fc.oneof(awkward, fc.jsonValue())), { maxLength: 5 });

test("an engine's list is read the same wherever its chunks are cut", () =>
  fc.assert(
    fc.asyncProperty(lists, fc.integer({ min: 1, max: 40 }), async (list, chunkBytes) => {
      const text = `${JSON.stringify(list)}\n`;
      expect(await read(text, chunkBytes)).toEqual(JSON.parse(text));
    }),
    SEEDED,
  ));

test('a list that is cut off is never taken for a shorter one', () =>
  fc.assert(
    fc.asyncProperty(lists, fc.nat(), async (list, cut) => {
      const text = JSON.stringify(list);
      await expect(read(text.slice(0, cut % text.length), 7)).rejects.toThrow('ended early');
    }),
    SEEDED,
  ));

test('two listings differ for what has come, gone, stopped or lost an address, in any order', () => {
  const item = (id, changes) => ({
    type: 'container',
    owner: { kind: 'instance', id },
    blocks: ['10.0.0.3/32'],
    state: 'c1 running',
    ...changes,
  });
  const holder = item('same', { owner: { kind: 'instance.holder', id: 'same' } });
  const before = [item('same'), holder, item('gone'), item('stopped'), item('detached')];
  const now = [
    ...[holder, item('same'), item('come')],
    ...[item('stopped', { state: 'c1 exited' }), item('detached', { blocks: [] })],
  ];
  expect(changedBetween(digestsOf(before), digestsOf(now)).sort()).toEqual([
    'come',
    'detached',
    'gone',
    'stopped',
  ]);
});
