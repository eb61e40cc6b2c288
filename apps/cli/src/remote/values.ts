// Turns what people type into what a schema takes.
import { shortened, suggestion } from '../suggest.js';
import { isRow } from '../terminal/print.js';
import { propertiesOf, resolved } from './operations.js';
import type { Schema } from './operations.js';

export type Path = (string | number)[];

/** A value that its schema refuses. The message follows the name of its field. */
export class InvalidValue extends Error {
  constructor(
    readonly path: Path,
    fault: string,
  ) {
    super(fault);
  }
}

export const nameOf = (path: Path): string =>
  path
    .map((it) => (typeof it === 'number' ? `[${it}]` : `.${shortened(it)}`))
    .join('')
    .replace(/^\./, '');

/** Some routes require a VPC, for which the command supplies the default one. */
const DEFAULTS: Record<string, unknown> = { vpc_id: 'default' };
const BOOLEAN_WORDS: Record<string, boolean> = { true: true, yes: true, false: false, no: false };

type Refuse = (fault: string) => never;

function coerceText(text: string, schema: Schema, refuse: Refuse): string {
  const { enum: choices, minLength = 0, maxLength = Infinity } = schema;
  if (text.length > 2 * maxLength) refuse(`must be at most ${maxLength} characters long`);
  if (text && text.length < minLength) refuse(`must be at least ${minLength} characters long`);
  if (!choices) return text;
  const choice = choices.find((it) => it.toLowerCase() === text.trim().toLowerCase());
  return choice ?? refuse(`must be one of ${choices.join(', ')}.${suggestion(text, choices)}`);
}

function coerceNumber(word: string, schema: Schema, refuse: Refuse): number {
  const { minimum = -Infinity, maximum = Infinity } = schema;
  const number = word ? Number(word) : NaN;
  if (schema.type === 'integer' && !Number.isInteger(number)) refuse('must be a whole number');
  if (!Number.isFinite(number)) refuse('must be a number');
  if (number < minimum) refuse(`must be at least ${minimum}`);
  return number > maximum ? refuse(`must be at most ${maximum}`) : number;
}

function coerceScalar(value: unknown, schema: Schema, refuse: Refuse): unknown {
  if (typeof value === 'object')
    refuse(`must be one ${schema.type ?? 'value'}, not a list or a map`);
  const text = `${value as string | number | boolean}`;
  if (schema.type === 'string') return coerceText(text, schema, refuse);
  const word = text.trim().toLowerCase();
  if (schema.type !== 'boolean') return coerceNumber(word, schema, refuse);
  return Object.hasOwn(BOOLEAN_WORDS, word) ? BOOLEAN_WORDS[word] : refuse('must be true or false');
}

function coerceFields(given: Record<string, unknown>, schema: Schema, path: Path) {
  const properties = new Map(propertiesOf(schema));
  const fields = new Map<string, unknown>();
  for (const [key, value] of Object.entries(given)) {
    const property = properties.get(key);
    if (!property) {
      const advice = suggestion(key, [...properties.keys()]);
      const known = advice || ` There are: ${[...properties.keys()].join(', ')}.`;
      throw new InvalidValue([...path, key], `is not a field.${known}`);
    }
    if (value !== null && value !== undefined)
      fields.set(key, coerce(value, property, [...path, key]));
  }
  for (const key of schema.required?.filter((it) => !fields.has(it)) ?? []) {
    if (!(key in DEFAULTS)) throw new InvalidValue([...path, key], 'is required');
    fields.set(key, DEFAULTS[key]);
  }
  return Object.fromEntries(fields);
}

/** Throws an `InvalidValue`. What a schema cannot say is left for the server to check. */
export function coerce(value: unknown, schema: Schema, path: Path = []): unknown {
  const refuse = (fault: string): never => {
    throw new InvalidValue(path, fault);
  };
  const { type, items = {}, properties, additionalProperties: rest } = schema;
  if (!type && !properties) return value;
  if (type === 'array') {
    if (!Array.isArray(value)) return refuse('must be a list, as in [a, b]');
    return value.map((it, at) => coerce(it, resolved(items), [...path, at]));
  }
  if (type !== 'object' && !properties) return coerceScalar(value, schema, refuse);
  if (!isRow(value)) return refuse('must be a map of names and values');
  if (properties) return coerceFields(value, schema, path);
  const each = typeof rest === 'object' ? resolved(rest) : {};
  return Object.fromEntries(
    Object.entries(value).map(([key, it]) => [key, coerce(it, each, [...path, key])]),
  );
}
