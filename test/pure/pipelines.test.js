import fc from 'fast-check';
import {
  assertAuthentic,
  gitProviderOf,
} from '#dist/libs/resources/pipelines/webhooks/git-providers.js';
import { admissible } from '#dist/libs/resources/pipelines/runs/worker/run-progress.js';
import { Masker } from '#dist/libs/resources/secrets/masker.js';

function masked(secrets, pieces, isCutOff = false) {
  let text = '';
  let tail = '';
  for (const piece of pieces) {
    // A new one each time, as after a change of worker.
    const result = new Masker(secrets).mask(tail + piece);
    [text, tail] = [text + result.safe, result.tail];
  }
  return text + new Masker(secrets).flush(tail, isCutOff);
}

test('however output is cut into pieces, it is masked as if it had come whole', () => {
  const text = (minLength, maxLength) =>
    fc.string({ unit: fc.constantFrom('a', 'b', 'c'), minLength, maxLength });
  fc.assert(
    fc.property(fc.array(text(1, 6), { maxLength: 3 }), fc.array(text(0, 8)), (secrets, pieces) => {
      const result = masked(secrets, pieces);
      expect(secrets.filter((secret) => result.includes(secret))).toEqual([]);
      const starless = (it) => it.replace(/\*+/g, '*');
      expect(starless(result)).toBe(starless(masked(secrets, [pieces.join('')])));
    }),
    { numRuns: 3000 },
  );
});

test.each([
  ['with its line end left out', ['hunter22\n'], ['a hun', 'ter22 b'], 'a *** b'],
  ['that overlaps another', ['abcd', 'cdef'], ['xabc', 'defx'], 'x***x'],
  ['line by line', ['{\r\n "key": "0123456789"\r\n}'], ['{ "key": "0123456789" }'], '{ *** }'],
  ['in which Docker has spoilt a character', ['naïve-key'], ['na\uFFFD', '\uFFFDve-key!'], '***!'],
])('a secret is masked %s', (_, secrets, pieces, expected) => {
  expect(masked(secrets, pieces)).toBe(expected);
});

test("output that is cut off inside a secret does not show the secret's start", () => {
  expect(masked(['hunter22'], ['it is hunter2'], true)).toBe('it is ***');
  expect(masked(['hunter22'], ['it is hu'], false)).toBe('it is hu');
});

test('an endless chain of secrets is masked without being held back', async () => {
  const { pieces, tail } = await new Masker(['ab', 'ba']).maskLong(`x${'ab'.repeat(100_000)}`);
  expect([pieces.join('').replace(/\*+/, '*'), tail.length < 40_000]).toEqual(['x*', true]);
});

test('runs start oldest first, and one tenant leaves slots to the others', () => {
  const heads = ['a1', 'a2', 'a3', 'a4', 'b1', 'c1', 'b2'].map((id) => ({
    id,
    tenantId: id[0],
    status: id === 'a1' ? 'RUNNING' : 'QUEUED',
  }));
  expect(admissible(heads, 5)).toEqual(['a2', 'a3', 'b1', 'c1']);
  expect(admissible(heads, 1)).toEqual([]);
  const running = heads[0];
  const homeless = { ...heads[4], awaitsCapacity: true };
  const next = heads[5];
  expect(admissible([running, homeless, next], 2)).toEqual(['b1', 'c1']);
});

test("the signature in GitHub's documentation is accepted for its body, and for no other", () => {
  const header = () => 'sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17';
  const check = (body) => () =>
    assertAuthentic(
      gitProviderOf('GitHub'),
      { header, body: Buffer.from(body) },
      "It's a Secret to Everybody",
    );
  expect(check('Hello, World!')).not.toThrow();
  expect(check('Hello, World?')).toThrow(/does not match/);
});
