import fc from 'fast-check';
import { md5OfAttributes } from '#dist/libs/resources/queues/sqs/digests.js';
import { assignGroups } from '#dist/libs/resources/queues/store/assign-groups.js';
import { Batcher } from '#platform';

test('a FIFO group is assigned to one receiver, from its start and without a gap', () => {
  const message = fc.record({
    groupId: fc.constantFrom(...'abcd'),
    isVisible: fc.constantFrom(true, true, true, false),
    isUndeliverable: fc.constantFrom(false, false, false, false, true),
  });
  const receivers = fc.array(fc.record({ maxMessages: fc.integer({ min: 1, max: 10 }) }), {
    maxLength: 4,
  });
  const property = fc.property(fc.array(message, { maxLength: 30 }), receivers, (given, asked) => {
    const candidates = given.map((it, seq) => ({ ...it, seq }));
    const { assigned } = assignGroups(candidates, asked);
    for (const group of 'abcd') {
      const all = candidates.filter(({ groupId }) => groupId === group);
      const out = assigned.filter(({ seq }) => candidates[seq].groupId === group);
      expect(out).toEqual(
        all.slice(0, out.length).map(({ seq }) => ({ seq, receiver: out[0].receiver })),
      );
    }
    expect(
      assigned.filter(({ seq }) => !given[seq].isVisible || given[seq].isUndeliverable),
    ).toEqual([]);
    for (const [at, { maxMessages }] of asked.entries()) {
      expect(assigned.filter(({ receiver }) => receiver === at).length).toBeLessThanOrEqual(
        maxMessages,
      );
    }
  });
  fc.assert(property, { seed: 5 });
});

test('the digest of attributes is the one that SQS gives', () => {
  const timestamp = { type: 'Number', value: '1493147359900' };
  expect(md5OfAttributes({ timestamp })).toBe('235c5c510d26fb653d073faed50ae77c');
  const text = (value) => ({ type: 'String', value });
  const unsorted = { Hello: text('There'), General: text('Kenobi'), 'Help.Me': text('Me') };
  expect(md5OfAttributes(unsorted)).toBe('4c360f3fdafd970e05fae2f149d997f5');
});

test('callers share a batch up to its limit, and a failed batch does not stop the next', async () => {
  const batches = [];
  const batcher = new Batcher({ maxWeight: 5, weigh: (n) => n }, async (items) => {
    batches.push(items);
    if (items.includes(0)) throw new Error('Zero');
    return items.map((n) => -n);
  });
  await expect(batcher.add(0)).rejects.toThrow('Zero');
  expect(await Promise.all([2, 3, 9, 1].map((n) => batcher.add(n)))).toEqual([-2, -3, -9, -1]);
  expect(batches).toEqual([[0], [2, 3], [9], [1]]);
});
