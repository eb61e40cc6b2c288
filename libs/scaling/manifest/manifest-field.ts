import { invalidField, isRecord, quote, textFault } from '#platform';
import { normalizeName } from '#text';
import { milliOf, quantityFault } from '../quantity.js';

const MAX_TEXT_LENGTH = 253;

/**
 * A field of a manifest. Reading it as the wrong type throws an error that names the field's path.
 */
export class ManifestField {
  constructor(
    readonly value: unknown,
    readonly path: string,
  ) {}

  get isSet(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  refuse(fault: string): never {
    throw invalidField(this.path || 'The manifest', fault);
  }

  /** The child field of that name. Other fields are not checked. */
  at(name: string): ManifestField {
    const value = isRecord(this.value) && Object.hasOwn(this.value, name) && [this.value[name]];
    return new ManifestField(
      value ? value[0] : undefined,
      this.path ? `${this.path}.${name}` : name,
    );
  }

  /** Reads an object that may have only these fields. */
  fields<Name extends string>(...names: Name[]): Record<Name, ManifestField> {
    for (const [name, field] of this.entries(Infinity)) {
      if (names.some((known) => known === name)) continue;
      const meant = names.find((known) => normalizeName(known) === normalizeName(name));
      field.refuse(meant ? `must be spelt ${meant}` : `is unknown; here are ${names.join(', ')}`);
    }
    return Object.fromEntries(names.map((name) => [name, this.at(name)])) as Record<
      Name,
      ManifestField
    >;
  }

  entries(max: number): [string, ManifestField][] {
    const value = this.required();
    if (!isRecord(value)) this.refuse('must be an object');
    const entries = Object.entries(value);
    if (entries.length > max) this.refuse(`must have at most ${max} keys`);
    return entries.map(([name, item]) => {
      const shown = /^[\w./-]{1,80}$/.test(name) ? name : quote(name);
      return [name, new ManifestField(item, this.path ? `${this.path}.${shown}` : shown)];
    });
  }

  list(max: number): ManifestField[] {
    const value = this.required();
    if (!Array.isArray(value)) this.refuse('must be a list');
    if (value.length > max) this.refuse(`must have at most ${max} items, not ${value.length}`);
    return value.map((item, at) => new ManifestField(item, `${this.path}[${at}]`));
  }

  text({ min = 1, max = MAX_TEXT_LENGTH } = {}): string {
    const value = this.required();
    if (typeof value === 'number' || typeof value === 'boolean') {
      this.refuse(`must be a string; put ${value} in quotes`);
    }
    const fault = textFault(value, { min, max });
    if (fault) this.refuse(fault);
    if (/\p{Surrogate}/u.test(value as string)) this.refuse('must be valid Unicode');
    return value as string;
  }

  oneOf<Word extends string>(...words: Word[]): Word {
    const text = this.text();
    const word = words.find((known) => normalizeName(known) === normalizeName(text));
    if (word === text) return word;
    const advice = word ? `; ${word} was probably meant` : '';
    this.refuse(`must be one of ${words.join(', ')}, not ${quote(text)}${advice}`);
  }

  integer(min: number, max: number): number {
    const value = this.required();
    const isWhole = typeof value === 'number' && Number.isInteger(value);
    if (isWhole && value >= min && value <= max) return value;
    const rule = `must be a whole number from ${min} to ${max}`;
    if (typeof value === 'string') this.refuse(`${rule}, not the text ${quote(value)}`);
    this.refuse(typeof value === 'number' ? `${rule}, not ${value}` : rule);
  }

  quantity({ mayBeZero = false } = {}): string {
    const value = this.required();
    const fault = quantityFault(value);
    if (fault) this.refuse(fault);
    const text = `${value as string | number}`.trim();
    if (milliOf(text) >= (mayBeZero ? 0n : 1n)) return text;
    this.refuse(`must be ${mayBeZero ? '0 or more' : 'above 0'}, not ${text}`);
  }

  optional<T>(read: (field: ManifestField) => T): T | undefined {
    return this.isSet ? read(this) : undefined;
  }

  private required(): unknown {
    return this.isSet ? this.value : this.refuse('is required');
  }
}
