import { fieldsOf, isRecord } from './field.js';
import type { DtoClass, FieldSpec } from './field.js';

/** In a query string or a form, every value arrives as text. */
export type InputSource = 'body' | 'query';

/**
 * Makes the instance that class-validator checks: the declared fields of `input`, tidied, with their
 * defaults. Null counts as left out.
 *
 * class-transformer is not used for this. It copies every value to its full depth, takes quadratic
 * time in the number of keys, and drops or fails on a key named `constructor` in a user's map.
 */
export function toInstance<Dto extends object>(
  Dto: DtoClass<Dto>,
  input: Record<string, unknown>,
  source: InputSource,
): Dto {
  const instance = new Dto();
  for (const [name, { spec }] of fieldsOf(Dto)) {
    const value = convert(input[name] ?? undefined, spec, source) ?? copyOf(spec.default);
    if (value !== undefined) (instance as Record<string, unknown>)[name] = value;
  }
  return instance;
}

function convert(given: unknown, spec: FieldSpec, source: InputSource): unknown {
  const { nested, items } = spec;
  let value = given;
  if (value !== undefined && source === 'query' && spec.fromQuery) value = spec.fromQuery(value);
  if (value !== undefined && spec.tidy) value = spec.tidy(value);
  if (nested && isRecord(value)) return toInstance(nested, value, source);
  // A list that is too long is about to be refused, so no work is spent on its items.
  if (items && Array.isArray(value) && value.length <= items.max && value.every(isRecord)) {
    return value.map((item) => toInstance(items.Dto, item, source));
  }
  return value;
}

/** `structuredClone` alone would cost more than all the rest of a small request. */
const copyOf = (value: unknown) =>
  typeof value === 'object' ? (JSON.parse(JSON.stringify(value)) as unknown) : value;
