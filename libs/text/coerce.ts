// Turns what people type into what a schema takes.
import { shortened, suggestion } from './suggest.js';

/** The part of JSON Schema that values are converted by. It has no references. */
export interface ValueSchema {
  type?: 'string' | 'integer' | 'number' | 'boolean' | 'array' | 'object';
  enum?: readonly string[];
  minimum?: number;
  maximum?: number;
  minLength?: number;
  maxLength?: number;
  items?: ValueSchema;
  maxItems?: number;
  properties?: Record<string, ValueSchema>;
  required?: string[];
  additionalProperties?: ValueSchema | boolean;
}

export type Path = (string | number)[];

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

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

/** Splits a field's name as the API gives it, such as `secrets[0].env`. */
export const pathIn = (field: string): Path =>
  field
    .split(/[.[\]]+/)
    .filter(Boolean)
    .map((it) => (/^\d+$/.test(it) ? Number(it) : it));

/** Some routes require a VPC, and the default one is then supplied. */
const DEFAULTS: Record<string, unknown> = { vpc_id: 'default' };
const BOOLEAN_WORDS: Record<string, boolean> = { true: true, yes: true, false: false, no: false };

type Refuse = (fault: string) => never;

function coerceText(text: string, schema: ValueSchema, refuse: Refuse): string {
  const { enum: choices, minLength = 0, maxLength = Infinity } = schema;
  if (text.length > 2 * maxLength) refuse(`must be at most ${maxLength} characters long`);
  if (text && text.length < minLength) refuse(`must be at least ${minLength} characters long`);
  if (!choices) return text;
  const choice = choices.find((it) => it.toLowerCase() === text.trim().toLowerCase());
  return choice ?? refuse(`must be one of ${choices.join(', ')}.${suggestion(text, [...choices])}`);
}

function coerceNumber(word: string, schema: ValueSchema, refuse: Refuse): number {
  const { minimum = -Infinity, maximum = Infinity } = schema;
  const number = word ? Number(word) : NaN;
  if (schema.type === 'integer' && !Number.isInteger(number)) refuse('must be a whole number');
  if (!Number.isFinite(number)) refuse('must be a number');
  if (number < minimum) refuse(`must be at least ${minimum}`);
  return number > maximum ? refuse(`must be at most ${maximum}`) : number;
}

function coerceScalar(value: unknown, schema: ValueSchema, refuse: Refuse): unknown {
  if (typeof value === 'object')
    refuse(`must be one ${schema.type ?? 'value'}, not a list or a map`);
  const text = `${value as string | number | boolean}`;
  if (schema.type === 'string') return coerceText(text, schema, refuse);
  const word = text.trim().toLowerCase();
  if (schema.type !== 'boolean') return coerceNumber(word, schema, refuse);
  return Object.hasOwn(BOOLEAN_WORDS, word) ? BOOLEAN_WORDS[word] : refuse('must be true or false');
}

function coerceFields(given: Record<string, unknown>, schema: ValueSchema, path: Path) {
  const properties = new Map(Object.entries(schema.properties ?? {}));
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
export function coerce(value: unknown, schema: ValueSchema, path: Path = []): unknown {
  const refuse = (fault: string): never => {
    throw new InvalidValue(path, fault);
  };
  const { type, items = {}, maxItems = Infinity, properties, additionalProperties: rest } = schema;
  if (!type && !properties) return value;
  if (type === 'array') {
    if (!Array.isArray(value)) return refuse('must be a list, as in [a, b]');
    if (value.length > maxItems) refuse(`must have at most ${maxItems} items`);
    return value.map((it, at) => coerce(it, items, [...path, at]));
  }
  if (type !== 'object' && !properties) return coerceScalar(value, schema, refuse);
  if (!isRecord(value)) return refuse('must be a map of names and values');
  if (properties) return coerceFields(value, schema, path);
  const each = typeof rest === 'object' ? rest : {};
  return Object.fromEntries(
    Object.entries(value).map(([key, it]) => [key, coerce(it, each, [...path, key])]),
  );
}
