import {
  ArrayMaxSize,
  ArrayMinSize,
  IsArray,
  IsBoolean,
  IsEmail,
  IsIn,
  IsInt,
  IsNumber,
  IsObject,
  isUUID,
  Max,
  Min,
  ValidateNested,
} from 'class-validator';
import type { ValidationOptions } from 'class-validator';
import { quote } from '../errors/errors.js';
import { Field, isRecord, Satisfies, withFault } from './field.js';
import type { DtoClass, FieldSpec, Presence } from './field.js';

export interface TextRules {
  min?: number;
  max: number;
  /** `means` continues "must be …". */
  pattern?: { test: RegExp; means: string };
  /** Kept exactly as sent, control characters included, and never quoted in an error. */
  verbatim?: boolean;
}

/** class-validator's `Length` does not count variation selectors, but Postgres does. */
export function textFault(value: unknown, { min = 0, max, pattern, verbatim }: TextRules) {
  if (typeof value !== 'string') return `must be a string, not ${kindOf(value)}`;
  const length = value.length > 2 * max ? value.length : Array.from(value).length;
  if (length < min || length > max)
    return `must be ${min} to ${max} characters long, not ${length}`;
  if (!verbatim && /\p{Cc}/u.test(value)) return 'must not contain control characters';
  if (!pattern || pattern.test.test(value)) return undefined;
  return `must be ${pattern.means}${verbatim ? '' : `, not ${quote(value)}`}`;
}

function kindOf(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'string') return 'a string';
  return isRecord(value) ? 'an object' : String(value);
}

/** Options for a check whose message names what was sent instead. */
const mustBe = (expected: string) =>
  withFault((value) => `must be ${expected}, not ${kindOf(value)}`);

const mustHaveItems = (count: string) =>
  withFault((list) => `must have ${count} items, not ${(list as unknown[]).length}`);

export const trimmed = (value: unknown) =>
  typeof value === 'string' ? value.trim() || undefined : value;
const lowered = (value: unknown) =>
  trimmed(typeof value === 'string' ? value.toLowerCase() : value);
const numeric = (value: unknown) =>
  typeof value === 'string' && /^\s*-?\d+(\.\d+)?\s*$/.test(value) ? Number(value) : trimmed(value);

const textSchema = ({ min, max, pattern }: TextRules) => ({
  type: 'string',
  minLength: min,
  maxLength: max,
  pattern: pattern?.test.source,
});

export const Text = (about: string, example: string, rules: TextRules & Presence) =>
  Field(about, example, {
    ...rules,
    schema: textSchema(rules),
    tidy: rules.verbatim ? undefined : trimmed,
    fault: (value) => textFault(value, rules),
  });

/** A name that can stand in a URL in place of the id. */
export const Name = (about: string, example: string, rules: Partial<TextRules> & Presence = {}) => {
  const text = { min: 1, max: 64, ...rules };
  return Field(about, example, {
    ...rules,
    schema: textSchema(text),
    tidy: trimmed,
    fault: (value) =>
      textFault(value, text) ??
      (isUUID(value, 'loose') ? 'must not be a UUID, which would be read as an id' : undefined),
  });
};

/** The id or the name of another resource. */
export const Ref = (about: string, example: string, presence: Presence = {}) =>
  Text(about, example, { max: 255, ...presence });

export const Email = (about: string, presence: Presence = {}) =>
  Field(about, 'you@example.com', {
    ...presence,
    schema: { type: 'string', format: 'email', maxLength: 255 },
    tidy: lowered,
    checks: [
      Satisfies((value) => textFault(value, { max: 255 })),
      IsEmail({ require_tld: false }, withFault('must be an email address')),
    ],
  });

export function OneOf(about: string, values: readonly string[], presence: Presence = {}) {
  const fault = (value: unknown) => {
    const given = typeof value === 'string' ? quote(value) : kindOf(value);
    return `must be one of ${values.join(', ')}, not ${given}`;
  };
  return Field(about, presence.default ?? values[0], {
    ...presence,
    schema: { type: 'string', enum: values },
    tidy: (value) => values.find((known) => lowered(known) === lowered(value)) ?? lowered(value),
    checks: [IsIn(values, withFault(fault))],
  });
}

interface Range extends Presence {
  min: number;
  max: number;
  /** For clients whose languages send 0 for a number that was not set. */
  zeroIsUnset?: boolean;
}

const numberField =
  (type: string, noun: string, IsOfType: (options: ValidationOptions) => PropertyDecorator) =>
  (about: string, example: number, { min, max, zeroIsUnset, ...presence }: Range) => {
    const message = mustBe(`${noun} from ${min} to ${max}`);
    return Field(about, example, {
      ...presence,
      schema: { type, minimum: min, maximum: max },
      fromQuery: numeric,
      tidy: (value) => (zeroIsUnset && value === 0 ? undefined : value),
      checks: [IsOfType(message), Min(min, message), Max(max, message)],
    });
  };

export const Int = numberField('integer', 'a whole number', IsInt);
export const Decimal = numberField('number', 'a number', (options) => IsNumber({}, options));

const FLAG_WORDS = new Map<unknown, boolean>([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

/** The value of a boolean query parameter, or undefined for any other text. */
export const flagOf = (value: unknown): boolean | undefined => FLAG_WORDS.get(lowered(value));

export const Flag = (about: string, presence: Presence = {}) =>
  Field(about, presence.default ?? false, {
    ...presence,
    schema: { type: 'boolean' },
    fromQuery: (value) => flagOf(value) ?? value,
    checks: [IsBoolean(withFault('must be true or false'))],
  });

type ListRules = { minItems?: number; maxItems: number; each: TextRules } & Presence;

export const TextList = (about: string, example: string[], rules: ListRules) => {
  const { minItems = 0, maxItems, each } = rules;
  const wrongCount = mustHaveItems(`${minItems} to ${maxItems}`);
  const trimItem = (item: unknown) => (typeof item === 'string' ? item.trim() : (item ?? ''));
  return Field(about, example, {
    ...rules,
    schema: { type: 'array', minItems, maxItems, items: textSchema(each) },
    fromQuery: (value) => [value].flat(),
    tidy: (value) => (Array.isArray(value) && !each.verbatim ? value.map(trimItem) : value),
    checks: [
      IsArray(mustBe('a list of strings')),
      ArrayMinSize(minItems, wrongCount),
      ArrayMaxSize(maxItems, wrongCount),
    ],
    fault(list) {
      const faults = (list as unknown[]).map((item) => textFault(item, each));
      const at = faults.findIndex(Boolean);
      return at < 0 ? undefined : `item ${at + 1} ${String(faults[at])}`;
    },
  });
};

export const MAP_LIMITS = { entries: 64, keyLength: 128, valueLength: 4096 };

export const TextMap = (
  about: string,
  example: Record<string, string>,
  presence: Presence & Pick<FieldSpec, 'tidy'> = {},
) =>
  Field(about, example, {
    ...presence,
    schema: {
      type: 'object',
      selfRequired: !presence.optional && presence.default === undefined,
      required: undefined,
      maxProperties: MAP_LIMITS.entries,
      additionalProperties: { type: 'string', maxLength: MAP_LIMITS.valueLength },
    },
    checks: [IsObject(mustBe('an object of strings'))],
    fault(map) {
      const entries = Object.entries(map as Record<string, unknown>);
      if (entries.length > MAP_LIMITS.entries)
        return `must have at most ${MAP_LIMITS.entries} keys`;
      for (const [key, item] of entries) {
        const keyFault = textFault(key, { min: 1, max: MAP_LIMITS.keyLength });
        if (keyFault) return `key ${quote(key)} ${keyFault}`;
        const itemFault = textFault(item, { max: MAP_LIMITS.valueLength, verbatim: true });
        if (itemFault) return `value of ${quote(key)} ${itemFault}`;
      }
      return undefined;
    },
  });

export const Nested = (
  about: string,
  nested: DtoClass,
  presence: Presence & Pick<FieldSpec, 'fault'> = {},
) =>
  Field(about, undefined, {
    ...presence,
    nested,
    schema: { type: nested },
    checks: [IsObject(mustBe('an object')), ValidateNested()],
  });

export function NestedList(about: string, Dto: DtoClass, rules: { maxItems: number } & Presence) {
  const { maxItems, ...presence } = rules;
  const notObjects = withFault('must be a list of objects');
  return Field(about, undefined, {
    ...presence,
    items: { Dto, max: maxItems },
    schema: { type: [Dto], maxItems },
    checks: [
      IsArray(notObjects),
      IsObject({ ...notObjects, each: true }),
      ArrayMaxSize(maxItems, mustHaveItems(`at most ${maxItems}`)),
      ValidateNested(),
    ],
  });
}
