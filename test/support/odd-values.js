// Values that break programs, for generated requests and for the parsers' properties.
import fc from 'fast-check';

const INT4 = 2 ** 31;
const nested = (levels, wrap) => (levels === 0 ? 1 : wrap(nested(levels - 1, wrap)));
const uuidOf = (digit) => 'xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx'.replaceAll('x', digit);
const cursorOf = (text) => Buffer.from(text).toString('base64url');

const NUMBERS = [
  ...[0, -1, 1, 0.5, -0.5, 1e-7, 5e-324, 1.0000000001, 32_768, 65_536, 1e10, 1e15, 1e21, 1e308],
  ...[INT4 - 1, INT4, -INT4 - 1, 2 * INT4, 2 ** 53 - 1, 1 - 2 ** 53, 2 ** 63],
];

const TEXTS = [
  ...['', ' ', '\0', 'a\0b', '\ud800', 'a\udfff', '\uffff', '\ufeff', '\n', 'a\r\nb', '\u2028'],
  ...['😀', 'İ', 'ß', 'ǅ', 'e\u0301', '\u202e', '１２', '٣'],
  ...['__proto__', 'constructor', 'toString', 'null', 'undefined', 'true', 'default'],
  ...["'", '"', '\\', '%', '_', '%zz', '$1', '$&', ':name', '{', '{}', '[]', '(', '*', ',', '='],
  ...['.', '..', '/', '//', '/..', 'a/../b', 'a:', ':', 'a=', '=a', '-', '@', '#', '?'],
  ...[...NUMBERS.map(String), '-0', '007', '0x10', '1e999', 'NaN', 'Infinity', '9'.repeat(19)],
  ...['9E', '8Ei', '1n', '1e-99', '9'.repeat(400)],
  ...['0000-00-00', '0000-01-01T00:00:00Z', '0001-01-01T00:00:00+23:59', '2026-02-30T00:00:00Z'],
  ...['9999-12-31T23:59:59-23:59', '99999-01-01T00:00:00Z', '+275760-09-13T00:00:00Z'],
  ...['-000001-01-01T00:00:00Z', '2016-12-31T23:59:60Z', '1970-01-01T00:00:00Z'],
  ...['0 0 30 2 *', '* * * * * *', '*/0 * * * *', '0 0 L * *', '@reboot', 'Etc/GMT+12', '+01:00'],
  ...['0.0.0.0/0', '10.0.0.0/33', '10.0.0.1/8', '10.0.0.0/32', '010.0.0.0/16', '127.1', '::/0'],
  ...['::1', '::ffff:127.0.0.1', '::1%lo', 'http://', 'http://[', 'http://a.invalid:99999'],
  ...['http://%zz:%zz@a.invalid/%', 'tcp://a.invalid', 'ssh://%@a.invalid', '0:0', '65536:1'],
  ...[uuidOf('0'), uuidOf('F'), '0'.repeat(32), `{${uuidOf('0')}}`, '-'.repeat(36)],
  ...['at:0', `at:${'9'.repeat(15)}`, 'at:-1', '\0', 'after \0', '[]'].map(cursorOf),
  ...[63, 64, 65, 255, 256, 1025, 3000].flatMap((length) =>
    ['x', '😀'].map((it) => it.repeat(length)),
  ),
];

const SHAPES = [
  ...[null, true, false, [], {}, [null], [[]], [{}], [1], [''], { '': '' }, { a: null }, { a: {} }],
  ...[{ toString: 1, valueOf: 1 }, { constructor: 'a' }, { length: 1e9 }, { 'a\0': 'a' }],
  JSON.parse('{"__proto__": {"a": 1}}'),
  ...[60, 100].flatMap((levels) => [nested(levels, (it) => [it]), nested(levels, (a) => ({ a }))]),
];

const oddNumber = fc.constantFrom(...NUMBERS);

export const oddText = fc.oneof(
  { weight: 8, arbitrary: fc.constantFrom(...TEXTS) },
  // What Postgres refuses comes often enough for a short run to meet it.
  { weight: 3, arbitrary: fc.constantFrom('a\0b', 'a\0b', 'a\ud800', `${INT4}`) },
  { weight: 1, arbitrary: fc.string({ unit: 'binary' }) },
  { weight: 1, arbitrary: fc.string() },
);

export const oddValue = fc.oneof(oddText, oddNumber, fc.constantFrom(...SHAPES));

const isBranch = (it) => typeof it === 'object' && it !== null && !Buffer.isBuffer(it);

const pathsIn = (value) =>
  Object.entries(isBranch(value) ? value : {}).flatMap(([key, item]) => [
    [key],
    ...pathsIn(item).map((path) => [key, ...path]),
  ]);

function replaced(value, [key, ...rest], replace) {
  if (key === undefined) return replace(value);
  const copy = Array.isArray(value) ? [...value] : { ...value };
  return Object.assign(copy, { [key]: replaced(value[key], rest, replace) });
}

/** `text` with a piece cut out, repeated, or replaced by something odd. */
export const garbled = (text) =>
  fc
    .tuple(fc.nat(text.length), fc.nat(8), fc.option(oddText, { freq: 4 }))
    .map(([at, length, odd]) => {
      const piece = odd ?? text.slice(at, at + length).repeat(length % 3);
      return text.slice(0, at) + piece + text.slice(at + length);
    });

/** `value` with one part, at any depth, left out or made odd. Mostly that part keeps its type. */
export function spoilt(value) {
  const paths = pathsIn(value);
  return fc.constantFrom(...(paths.length > 0 ? paths : [[]])).chain((path) => {
    const part = path.reduce((it, key) => it[key], value);
    const alike = { string: () => [oddText, garbled(part)], number: () => [oddNumber, oddNumber] };
    return fc
      .option(fc.oneof(oddValue, ...(alike[typeof part]?.() ?? [])), { nil: undefined, freq: 12 })
      .map((odd) => replaced(value, path, () => odd));
  });
}

/** fast-check prefers small values and early choices, which would leave most of a list untried. */
export const drawn = (arbitrary, seed, numRuns) =>
  fc.sample(arbitrary, { seed, numRuns, unbiased: true });
