import { quote } from '#platform';

/** A quantity in thousandths, limited to 64 bits as in Kubernetes. */
export type Milli = bigint;

export const MAX_MILLI = 2n ** 63n - 1n;
const MAX_LENGTH = 64;
/**
 * Beyond this exponent, in either direction, every quantity of `MAX_LENGTH` digits saturates or
 * rounds to 1m.
 */
const MAX_EXPONENT = 100;

const GRAMMAR = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+)|([numkMGTPE]|[KMGTPE]i))?$/;
const DECIMAL_POWERS = { n: -9, u: -6, m: -3, k: 3, M: 6, G: 9, T: 12, P: 15, E: 18 };
const BINARY_SUFFIXES = ['Ki', 'Mi', 'Gi', 'Ti', 'Pi', 'Ei'];

export const saturated = (milli: bigint): Milli =>
  milli > MAX_MILLI ? MAX_MILLI : milli < -MAX_MILLI ? -MAX_MILLI : milli;

/**
 * Reads `200Mi`, `1.5`, `500m` or `1e3`, rounding away from zero. Returns undefined for anything
 * else.
 */
export function parseQuantity(given: unknown): Milli | undefined {
  if (typeof given !== 'string' && typeof given !== 'number') return undefined;
  const text = String(given).trim();
  const parts = text.length <= MAX_LENGTH && GRAMMAR.exec(text);
  if (!parts) return undefined;
  const [, sign, whole = '', fraction = '', exponent, suffix = ''] = parts;

  const binary = 1024n ** BigInt(BINARY_SUFFIXES.indexOf(suffix) + 1);
  const decimal = (DECIMAL_POWERS as Partial<Record<string, number>>)[suffix] ?? 0;
  const stated = Math.min(Math.max(Number(exponent ?? decimal), -MAX_EXPONENT), MAX_EXPONENT);
  const power = stated + 3 - fraction.length;
  const digits = BigInt(whole + fraction) * binary;
  const scale = 10n ** BigInt(Math.abs(power));
  const milli = power >= 0 ? digits * scale : (digits + scale - 1n) / scale;
  return saturated(sign === '-' ? -milli : milli);
}

/** Parses a quantity that has already been validated. */
export function milliOf(quantity: string | number): Milli {
  const milli = parseQuantity(quantity);
  if (milli === undefined) throw new Error(`${quantity} is not a quantity`);
  return milli;
}

/** Rounds a measured value to the nearest thousandth, so that 0.1 + 0.2 does not become 301m. */
export const milliNear = (value: number): Milli =>
  saturated(BigInt(Math.round(Math.min(Math.max(value, -1e19), 1e19) * 1000)));

export const numberOf = (milli: Milli): number => Number(milli) / 1000;

export const formatQuantity = (milli: Milli): string =>
  milli % 1000n === 0n ? `${milli / 1000n}` : `${milli}m`;

/**
 * Why a value is not a quantity, as the rest of a sentence that starts with the field's name.
 * Undefined for a valid quantity.
 */
export function quantityFault(given: unknown): string | undefined {
  if (parseQuantity(given) !== undefined) return undefined;
  const rule = 'must be a quantity such as 500m, 1.5 or 200Mi';
  if (typeof given !== 'string') return rule;
  const meant = likelyMeant(given.slice(0, MAX_LENGTH));
  return `${rule}, not ${quote(given)}${meant ? `; ${meant} was probably meant` : ''}`;
}

function likelyMeant(text: string): string | undefined {
  const [, number, prefix, binary, bytes] =
    /^\s*([\d.]+)\s*([kmgtpe])(i)?(b)?\s*$/i.exec(text) ?? [];
  if (!number || !prefix) return undefined;
  let suffix = prefix.toUpperCase();
  if (binary) suffix += 'i';
  else if (suffix === 'K' || (prefix === 'm' && !bytes)) suffix = suffix.toLowerCase();
  return parseQuantity(number + suffix) === undefined ? undefined : number + suffix;
}
