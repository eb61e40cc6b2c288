import fc from 'fast-check';
import { oddText } from '../odd-values.js';

/** Stands for a name that nothing has yet. */
export const FRESH = 'fresh-name';

const MOST_ITEMS = 3;
const OPTIONAL_FIELDS_GIVEN = 2;

const mostly = (usual, ...others) =>
  fc.oneof({ weight: 3 * others.length, arbitrary: usual }, ...others);

/** Makes values of the document's schemas. */
export class SchemaValues {
  /** @param known by a field's name, values that mean something to the server. The first is usual. */
  constructor(schemas, known) {
    Object.assign(this, { schemas, known });
  }

  /** The least that should be accepted. */
  plain(given, name) {
    const schema = this.#resolved(given);
    const known = this.#knownFor(schema, name);
    if (known) return known[0];
    if (!schema.properties) return schema.example ?? [this.plain(schema.items)];
    const { required = [], properties } = schema;
    return Object.fromEntries(required.map((it) => [it, this.plain(properties[it], it)]));
  }

  /** What the schema allows, with a liking for its bounds. */
  any(given, name) {
    const schema = this.#resolved(given);
    if (schema.properties) return this.record(schema);
    const usual = this.#knownFor(schema, name) ?? [schema.example].filter((it) => it !== undefined);
    const typed = this.#ofType(schema);
    if (usual.length === 0) return typed;
    const isRich = !schema.enum && /string|object/.test(schema.type ?? 'object');
    return (isRich ? mostly : fc.oneof)(fc.constantFrom(...usual), typed);
  }

  /** With few of its optional fields, since each is one more reason to refuse the whole. */
  record({ properties, required = [] }) {
    const optional = Object.keys(properties).filter((name) => !required.includes(name));
    const maxLength = Math.min(optional.length, OPTIONAL_FIELDS_GIVEN);
    return fc.subarray(optional, { maxLength }).chain((some) => {
      const fields = [...required, ...some].map((it) => [it, this.any(properties[it], it)]);
      return fc.record(Object.fromEntries(fields), { noNullPrototype: true });
    });
  }

  /** How many values it has, at any depth. */
  sizeOf(given) {
    const { properties, items } = this.#resolved(given);
    const parts = properties ? Object.values(properties) : [items].filter(Boolean);
    return parts.reduce((size, it) => size + this.sizeOf(it), properties ? 0 : 1);
  }

  #knownFor({ type, enum: choices }, name) {
    const known = Object.hasOwn(this.known, name) && !choices ? this.known[name] : undefined;
    return type === 'string' && typeof known?.[0] === 'object' && !Buffer.isBuffer(known[0])
      ? undefined
      : known;
  }

  #resolved(schema) {
    const ref = schema.$ref ?? schema.allOf?.[0].$ref;
    return ref ? this.schemas[ref.split('/').at(-1)] : schema;
  }

  #ofType(schema) {
    const { type, minimum: min = -1e9, maximum: max = 1e9, minLength = 0, maxLength = 9 } = schema;
    if (schema.enum) return fc.constantFrom(...schema.enum);
    const bounds = fc.constantFrom(min, max);
    switch (type) {
      case 'boolean':
        return fc.boolean();
      case 'integer':
        return fc.oneof(bounds, fc.integer({ min, max }));
      case 'number':
        return fc.oneof(bounds, fc.double({ min, max, noNaN: true }));
      case 'array':
        return this.#list(schema);
      case 'object':
        return fc.dictionary(oddText, oddText, { maxKeys: 2, noNullPrototype: true });
      default: {
        const longest = ['x', '😀'].map((it) => it.repeat(Math.min(maxLength, 40_000)));
        return mostly(oddText, fc.constantFrom('x'.repeat(minLength), ...longest));
      }
    }
  }

  #list({ items, minItems = 0, maxItems = MOST_ITEMS }) {
    const item = this.any(items);
    const few = fc.array(item, { minLength: minItems, maxLength: Math.min(maxItems, MOST_ITEMS) });
    return mostly(
      few,
      item.map((it) => Array(Math.min(maxItems, 1000)).fill(it)),
    );
  }
}
