import { Field, isRecord, Out, quote } from '#platform';
import { MAX_ATTRIBUTES } from '../limits.js';
import { attributesFault } from './message-content.js';
import type { Attribute, Attributes } from './message-content.js';

/**
 * An attribute of type `String` or `Number` is a plain JSON value. Any other is `{type, value}`.
 */
export type AttributesDto = Record<string, string | number | Attribute>;

const EXAMPLE = { region: 'eu', priority: 2 };

const isAttribute = (given: unknown) =>
  typeof given === 'string' ||
  (typeof given === 'number' && Math.abs(given) <= Number.MAX_SAFE_INTEGER) ||
  (isRecord(given) && typeof given.type === 'string' && typeof given.value === 'string');

export const AttributesField = () =>
  Field(
    'Each is a string, a number, or `{type, value}` with a type as in SQS, such as `Binary`.',
    EXAMPLE,
    {
      default: {},
      schema: {
        type: 'object',
        selfRequired: false,
        required: undefined,
        maxProperties: MAX_ATTRIBUTES,
        additionalProperties: true,
      },
      fault(value) {
        if (!isRecord(value)) return 'must be an object';
        const invalid = Object.keys(value).find((name) => !isAttribute(value[name]));
        if (invalid !== undefined) {
          return `has ${quote(invalid)}, which must be a string, a number below 2^53, or {type, value} with two strings`;
        }
        return attributesFault(readAttributes(value as AttributesDto));
      },
    },
  );

export const AttributesOut = () =>
  Out('The attributes, as they were sent.', EXAMPLE, { freeform: true });

export const readAttributes = (given: AttributesDto): Attributes =>
  mapValues(given, (attribute) => {
    if (typeof attribute === 'object') return { type: attribute.type, value: attribute.value };
    return { type: typeof attribute === 'string' ? 'String' : 'Number', value: String(attribute) };
  });

export const presentAttributes = (attributes: Attributes | null): AttributesDto =>
  mapValues(attributes ?? {}, ({ type, value }) => {
    if (type === 'String') return value;
    return type === 'Number' && String(Number(value)) === value ? Number(value) : { type, value };
  });

export const mapValues = <From, To>(
  record: Record<string, From>,
  change: (value: From, key: string) => To,
): Record<string, To> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
