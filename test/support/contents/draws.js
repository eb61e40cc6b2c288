import fc from 'fast-check';

const ROWS = 24;

/** The same contents each time, unless `CLOUDYARD_FUZZ_SEED` asks for others. */
export const SEED = Number(process.env.CLOUDYARD_FUZZ_SEED ?? 1);

export const draw = (arbitrary, seed, count = ROWS) =>
  fc.sample(arbitrary, { seed, numRuns: count });

const AWKWARD = ['', ' ', "'", '"', '\\', '\\.', '\\N', 'NULL', '\t\r\n', '$$', '--', '%_', '💾'];

/** Any Unicode but NUL, and often what a dump's quoting could get wrong. */
export const text = fc.oneof(
  fc.constantFrom(...AWKWARD),
  fc.string({ unit: 'binary', maxLength: 12 }).map((it) => it.replaceAll('\0', '')),
);

export const bytes = (limits = { maxLength: 24 }) =>
  fc.uint8Array(limits).map((it) => Buffer.from(it));

export const integerOf = (bits, isSigned = true) => {
  const size = 2n ** BigInt(bits);
  return isSigned ? fc.bigInt(-size / 2n, size / 2n - 1n) : fc.bigInt(0n, size - 1n);
};

export const decimal = fc
  .tuple(integerOf(96), fc.nat(999_999_999))
  .map(([whole, fraction]) => `${whole}.${fraction}`);

/** `2031-05-06 07:08:09.123456`, from 1971 to 2037. */
export const timestamp = fc
  .tuple(fc.integer({ min: 4e7, max: 2.1e9 }), fc.nat(999_999))
  .map(([seconds, micros]) => {
    const time = new Date(seconds * 1000).toISOString().slice(0, 19).replace('T', ' ');
    return `${time}.${String(micros).padStart(6, '0')}`;
  });

export const json = fc
  .dictionary(text, fc.oneof(text, fc.integer(), fc.array(fc.boolean())), { maxKeys: 3 })
  .map((it) => JSON.stringify(it));

/** Incompressible, and larger than a page of any engine. */
export const largeValue = (seed) =>
  draw(bytes({ minLength: 40_000, maxLength: 40_000 }), seed, 1)[0];
