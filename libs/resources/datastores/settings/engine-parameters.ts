import { ENGINES } from '#engines';
import { ApiError, invalidField, quote } from '#platform';
import type { EngineName, EngineParameters } from '../replica-set.entity.js';

export const parameterNames = (engine: EngineName): string[] =>
  Object.keys(ENGINES[engine].parameters);

const plainOf = (name: string) => name.trim().toLowerCase().replaceAll('-', '_');

/** `current` with `given` merged into it. An empty value removes its parameter. */
export function mergeParameters(
  engine: EngineName,
  current: EngineParameters,
  given: EngineParameters,
) {
  const merged = new Map(Object.entries(current));
  const rules = Object.entries(ENGINES[engine].parameters);
  for (const [givenName, text] of Object.entries(given)) {
    const [name, rule] = rules.find(([it]) => plainOf(it) === plainOf(givenName)) ?? [];
    if (!name || !rule) throw unknownParameter(engine, givenName);
    const value = text.trim() && rule.parse(text.trim());
    if (value === undefined) {
      throw invalidField('parameters', `${name} must be ${rule.expected}, not ${quote(text)}`);
    }
    if (value) merged.set(name, value);
    else merged.delete(name);
  }
  return Object.fromEntries(merged);
}

function unknownParameter(engine: EngineName, name: string): ApiError {
  const available = parameterNames(engine);
  const fault = `cannot have ${quote(name)}: those of ${engine} are ${available.join(', ')}`;
  return new ApiError('INVALID_INPUT', `parameters ${fault}`, {
    fields: { parameters: fault },
    available,
  });
}
