// Fields that a request class does not have. Most get a warning, and some are refused.
import { normalizeName } from '#text';
import { currentContext } from '../context/context.js';
import { quote } from '../errors/errors.js';
import { fieldsOf } from './field.js';
import type { DtoClass } from './field.js';

/** How many unknown fields one response names. */
export const MAX_REPORTED_FIELDS = 20;

const LOOKALIKES = Symbol('lookalikes');

export interface Lookalike {
  /** Tested on a field's name in lower case, without separators. */
  names: RegExp;
  /** Continues the sentence that the field's name begins. */
  fault: string;
}

/**
 * Refuses fields that other APIs have, where ignoring one would do what its sender did not mean.
 * A subclass inherits the list. A mapped type does not, so pass it on with `lookalikesOf`.
 */
export const Refuses =
  (...refused: Lookalike[]): ClassDecorator =>
  (Dto) =>
    Reflect.defineMetadata(LOOKALIKES, refused, Dto);

export const lookalikesOf = (Dto: DtoClass): Lookalike[] =>
  (Reflect.getMetadata(LOOKALIKES, Dto) as Lookalike[] | undefined) ?? [];

/** Returns a function that says why an unknown field is refused, or undefined if it is ignored. */
export function unknownFieldCheck(Dto: DtoClass) {
  const spellings = new Map([...fieldsOf(Dto).keys()].map((name) => [normalizeName(name), name]));
  const lookalikes = lookalikesOf(Dto);
  return (name: string, value: unknown): string | undefined => {
    const essence = normalizeName(name);
    const correct = spellings.get(essence);
    // To ignore a misspelt field would be to lose a setting silently.
    if (correct) return `must be spelt ${correct}`;
    return value ? lookalikes.find(({ names }) => names.test(essence))?.fault : undefined;
  };
}

export function warnOfUnknownField(name: string): void {
  const { warnings } = currentContext();
  if (!warnings || warnings.length >= MAX_REPORTED_FIELDS) return;
  const warning = `Unknown field ${quote(name)} was ignored.`;
  if (!warnings.includes(warning)) warnings.push(warning);
}
