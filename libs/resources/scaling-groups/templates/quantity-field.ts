import { Field } from '#platform';
import type { Presence } from '#platform';
import { parseQuantity, quantityFault } from '#scaling';

const FAULTS = { any: undefined, zero: 'must be 0 or more', positive: 'must be above 0' };
const LEAST = { any: -Infinity, zero: 0n, positive: 1n };

/** A number, or text such as `500m` or `200Mi`. */
export const Quantity = (
  about: string,
  example: string | number,
  { from = 'any', ...presence }: Presence & { from?: keyof typeof LEAST } = {},
) =>
  Field(about, example, {
    ...presence,
    schema: { oneOf: [{ type: 'string' }, { type: 'number' }] },
    fault: (value) =>
      quantityFault(value) ??
      ((parseQuantity(value) ?? 0n) < LEAST[from] ? FAULTS[from] : undefined),
  });
