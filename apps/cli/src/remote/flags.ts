// A schema's fields as the flags of a command.
import { Option } from 'commander';
import type { Command } from 'commander';
import { kebab, findJsonMistake } from '#text';
import { Failure } from '../failure.js';
import { isRow } from '../terminal/print.js';
import type { Row } from '../terminal/print.js';
import { propertiesOf, resolved } from './operations.js';
import type { Schema } from './operations.js';

export interface Flag {
  /** Such as `--readiness-check.port`. */
  name: string;
  path: string[];
  schema: Schema;
  isRequired: boolean;
}

/**
 * `vpc_id` is `--vpc`, since a name does as well as an id. An id that is no reference keeps its
 * ending, and so does `tenant_id`, since `--tenant` is a global option.
 */
const wordOf = (field: string) =>
  kebab(/^(group|deduplication|tenant)_id$/.test(field) ? field : field.replace(/_ids?$/, ''));

export function flagsOf(schema: Schema | undefined, above: string[] = []): Flag[] {
  return propertiesOf(schema).flatMap(([field, it]) => {
    const path = [...above, field];
    if (it.properties) return flagsOf(it, path);
    const isRequired = above.length === 0 && schema?.required?.includes(field) === true;
    return [{ name: `--${path.map(wordOf).join('.')}`, path, schema: it, isRequired }];
  });
}

function placeholderOf({ type, format, items, enum: choices }: Schema): string {
  if (format === 'binary') return 'file';
  if (type === 'object') return 'key=value';
  if (!items)
    return choices ? 'choice' : type === 'integer' || type === 'number' ? 'number' : 'text';
  const keys = resolved(items).required;
  return keys ? keys.map((key) => `${key}=`).join(',') : 'text';
}

const isRepeated = ({ type }: Schema) => type === 'array' || type === 'object';

function helpOf({ schema, isRequired, path }: Flag): string {
  const { description, enum: choices, default: usual } = schema;
  return [
    description,
    choices && `One of ${choices.join(', ')}.`,
    typeof usual !== 'object' &&
      usual !== undefined &&
      usual !== '' &&
      `Default: ${JSON.stringify(usual)}.`,
    isRepeated(schema) && 'May be repeated.',
    isRequired && path[0] !== 'vpc_id' && 'Required.',
  ]
    .filter(Boolean)
    .join(' ');
}

export const collect = (value: string, earlier?: string[]): string[] => [...(earlier ?? []), value];

const attributeOf = ({ name }: Flag) => new Option(name).attributeName();

/** Commander reads `--no-cache` as `cache: false`, and its absence as `cache: true`. */
const isNegative = ({ name }: Flag) => name.startsWith('--no-');

export function addFlags(command: Command, flags: Flag[]): void {
  for (const flag of flags) {
    const { name, schema } = flag;
    if (isNegative(flag)) command.option(name, helpOf(flag));
    else if (schema.type === 'boolean') {
      const short = name === '--follow' ? '-f, ' : '';
      command.option(short + name, helpOf(flag));
      const negation = new Option(name.replace('--', '--no-'), `The opposite of ${name}.`);
      command.addOption(negation.hideHelp(schema.default === false));
    } else {
      const option = new Option(`${name} <${placeholderOf(schema)}>`, helpOf(flag));
      if (isRepeated(schema)) option.argParser(collect);
      command.addOption(option);
    }
  }
}

export function pairOf(text: string, flag: string): [string, string] {
  const at = text.indexOf('=');
  if (at < 1) throw new Failure(`${flag} must be given as key=value.`);
  return [text.slice(0, at).trim(), text.slice(at + 1)];
}

/** JSON, or else `key=value` pairs. */
function mapOf(text: string, flag: string, separator?: RegExp): Row {
  if (!text.trimStart().startsWith('{')) {
    return Object.fromEntries(
      (separator ? text.split(separator) : [text]).map((it) => pairOf(it, flag)),
    );
  }
  try {
    return JSON.parse(text) as Row;
  } catch {
    const slip = findJsonMistake(text);
    const cause = slip ? ` It has ${slip.what}.` : '';
    throw new Failure(`${flag} begins like JSON, and is not valid JSON.${cause}`);
  }
}

function valueOf({ name, schema }: Flag, given: unknown): unknown {
  const texts = given as string[];
  if (schema.type === 'object') return Object.assign({}, ...texts.map((it) => mapOf(it, name)));
  const isOfMaps = schema.items && resolved(schema.items).type === 'object';
  return isOfMaps ? texts.map((it) => mapOf(it, name, /,(?=\s*\w+=)/)) : given;
}

export function setAt(target: Row, [key, ...rest]: string[], value: unknown): void {
  if (key === undefined) return;
  if (rest.length === 0) target[key] = value;
  else setAt((target[key] = isRow(target[key]) ? target[key] : {}), rest, value);
}

/** Sets the given flags' values in `fields`. Numbers are still text. */
export function readFlags(flags: Flag[], options: Row, fields: Row = {}): Row {
  for (const flag of flags) {
    const given = options[attributeOf(flag)];
    if (isNegative(flag)) {
      if (given === false) setAt(fields, flag.path, true);
    } else if (given !== undefined) setAt(fields, flag.path, valueOf(flag, given));
  }
  return fields;
}
