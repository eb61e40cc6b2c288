import fc from 'fast-check';
import { garbled } from './odd-values.js';

/** The same cases each time, unless these ask for others or for more. */
const { CLOUDYARD_FUZZ_SEED: seed = 1, CLOUDYARD_FUZZ_TIMES: times = 1 } = process.env;
const LONGEST_MESSAGE = 2000;
/** What shows that a message is a program's accident, and was not written for a user. */
const ACCIDENT = /\[object |Cannot read prop|is not a function|Cannot convert|call stack/;

export const holds = (arbitrary, check, runs = 300) =>
  fc.assert(
    fc.asyncProperty(arbitrary, async (it) => void (await check(it))),
    {
      seed: Number(seed),
      numRuns: runs * times,
      unbiased: true,
    },
  );

export const oftenGarbled = (text) =>
  fc.oneof(garbled(text), garbled(text).chain(garbled).chain(garbled));

/** `bytes` with a few of them changed, and at times cut short. */
export const damaged = (bytes) =>
  fc
    .tuple(
      fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 }),
      fc.option(fc.nat(bytes.length), { freq: 2, nil: undefined }),
    )
    .map(([changes, length]) => {
      const copy = Buffer.from(bytes);
      for (const [at, byte] of changes) copy[at] = byte;
      return copy.subarray(0, length);
    });

/** `read` must give a result, which `check` may look at, or throw a `Refusal` with a short message. */
export const readsOrRefuses = (arbitrary, read, Refusal, { check, runs } = {}) =>
  holds(
    arbitrary,
    async (input) => {
      const [{ status, value, reason }] = await Promise.allSettled([(async () => read(input))()]);
      if (status === 'fulfilled') return check?.(value, input);
      if (!(reason instanceof Refusal)) throw reason;
      expect(reason.message).not.toMatch(ACCIDENT);
      expect(reason.message.length).toBeLessThan(LONGEST_MESSAGE);
    },
    runs,
  );
