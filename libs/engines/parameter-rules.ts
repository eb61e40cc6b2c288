// The kinds of value that an engine parameter can have.

export interface ParameterRule {
  /** Continues the words "must be" in an error. */
  expected: string;
  /** The value as the engine's configuration file takes it, or undefined if it is not valid. */
  parse(value: string): string | undefined;
}

function inRange(pattern: RegExp, noun: string, min: number, max: number): ParameterRule {
  return {
    expected: `${noun} from ${min} to ${max}`,
    parse(value) {
      const isValid = pattern.test(value) && Number(value) >= min && Number(value) <= max;
      return isValid ? String(Number(value)) : undefined;
    },
  };
}

export const integer = (min: number, max: number): ParameterRule =>
  inRange(/^-?\d{1,12}$/, 'a whole number', min, max);

export const decimal = (min: number, max: number): ParameterRule =>
  inRange(/^\d{1,9}(\.\d{1,6})?$/, 'a number', min, max);

export const oneOf = (...words: string[]): ParameterRule => ({
  expected: `one of ${words.join(', ')}`,
  parse: (value) => words.find((word) => word.toLowerCase() === value.toLowerCase()),
});

export const flag = (on: string, off: string): ParameterRule => ({
  expected: `${on} or ${off}`,
  parse(value) {
    if (/^(on|true|yes|1)$/i.test(value)) return on;
    return /^(off|false|no|0)$/i.test(value) ? off : undefined;
  },
});

/** @param units the engine's spelling of each unit, by what people type for it in lower case. */
const withUnit = (expected: string, units: Record<string, string>): ParameterRule => ({
  expected,
  parse(value) {
    const [, amount, givenUnit] = /^(-1|\d{1,12}) *([a-z]*)$/.exec(value.toLowerCase()) ?? [];
    const [, unit] = Object.entries(units).find(([typed]) => typed === givenUnit) ?? [];
    return unit === undefined ? undefined : `${Number(amount)}${unit}`;
  },
});

export const sizeIn = (kilo: string, mega: string, giga: string): ParameterRule =>
  withUnit(`a size such as 64${mega}`, {
    '': '',
    k: kilo,
    kb: kilo,
    m: mega,
    mb: mega,
    g: giga,
    gb: giga,
  });

/** Reads a size that `sizeIn` has accepted. One without a unit counts `unitBytes`. */
export function bytesOf(size: string, unitBytes: number): number {
  const power = ['k', 'm', 'g'].findIndex((prefix) => size.toLowerCase().includes(prefix)) + 1;
  return Number.parseFloat(size) * (power > 0 ? 1024 ** power : unitBytes);
}

export const duration = withUnit('a time such as 500ms, 30s or 5min', {
  '': '',
  ms: 'ms',
  s: 's',
  min: 'min',
  h: 'h',
});

export const matching = (pattern: RegExp, expected: string): ParameterRule => ({
  expected,
  parse: (value) => (pattern.test(value) ? value : undefined),
});
