// Reads a stack file, and finds every error in it that can be found without a server.
import { readDocuments } from '../yaml-documents.js';
import type { Document } from '../yaml-documents.js';
import { Failure } from '../failure.js';
import { operationAt, propertiesOf, resolved } from '../remote/operations.js';
import type { Schema } from '../remote/operations.js';
import { coerce, InvalidValue, nameOf } from '../remote/values.js';
import type { Path } from '../remote/values.js';
import { shortened, suggestion } from '../suggest.js';
import { isRow } from '../terminal/print.js';
import type { Row } from '../terminal/print.js';
import { keyOf, SOURCES } from './entry.js';
import type { Entry, Reference, ValueSource } from './entry.js';
import { AUTOSCALER, KINDS, REFERENCES } from './kinds.js';
import type { KindName } from './kinds.js';

const MAX_RESOURCES = 200;
const KIND_NAMES = [...Object.keys(KINDS), AUTOSCALER] as (KindName | typeof AUTOSCALER)[];
const TEXT: Schema = { type: 'string' };

export function schemaOf(kind: KindName): Schema {
  const schema = operationAt(`POST ${KINDS[kind].path}`).body ?? {};
  if (kind !== 'Secret') return schema;
  const value_from = { properties: Object.fromEntries(SOURCES.map((it) => [it, TEXT])) };
  return { properties: { ...schema.properties, value_from }, required: ['name'] };
}

function referencesIn(value: unknown, schema: Schema, path: Path): Reference[] {
  if (Array.isArray(value)) {
    return value.flatMap((it, at) => referencesIn(it, resolved(schema.items ?? {}), [...path, at]));
  }
  if (isRow(value))
    return propertiesOf(schema).flatMap(([key, it]) =>
      referencesIn(value[key], it, [...path, key]),
    );
  const field = path.findLast((it) => typeof it === 'string');
  const kind = field && REFERENCES[field];
  return kind && typeof value === 'string' && value.trim() ? [{ kind, name: value, path }] : [];
}

function sourcesOf({ value, value_from: from }: Row): Reference[] {
  if (Object.keys(from ?? {}).length + Number(value !== undefined) !== 1) {
    throw new InvalidValue(
      ['value'],
      `is required, or else value_from with one of ${SOURCES.join(', ')}`,
    );
  }
  const { database, cache } = (from ?? {}) as ValueSource;
  if (database) return [{ kind: 'Database', name: database, path: ['value_from', 'database'] }];
  return cache ? [{ kind: 'Cache', name: cache, path: ['value_from', 'cache'] }] : [];
}

function kindIn({ value }: Document): Entry['kind'] {
  const given = isRow(value) ? value.kind : undefined;
  const known = `There are: ${KIND_NAMES.join(', ')}.`;
  if (typeof given !== 'string') {
    const misspelt =
      isRow(value) && Object.keys(value).find((it) => it !== 'kind' && it.toLowerCase() === 'kind');
    if (misspelt) throw new InvalidValue([misspelt], 'must be spelt kind.');
    throw new InvalidValue(['kind'], `is required in each document. ${known}`);
  }
  const kind = KIND_NAMES.find((it) => it.toLowerCase() === given.trim().toLowerCase());
  if (kind) return kind;
  throw new InvalidValue(
    ['kind'],
    `"${shortened(given)}" is unknown.${suggestion(given, KIND_NAMES) || ` ${known}`}`,
  );
}

function resourceIn(document: Document, kind: KindName, autoscalers: Entry[]): Entry {
  const { kind: _, ...given } = document.value as Row;
  // The kind's schema, below, refuses a missing name where one is required.
  const isNamed = given.name !== undefined && given.name !== null;
  const name = isNamed ? (coerce(given.name, TEXT, ['name']) as string) : '';
  const scaler =
    kind === 'ScalingGroup' &&
    autoscalers.find((it) => keyOf(it) === keyOf({ kind: AUTOSCALER, name }));
  const { minReplicas: min, maxReplicas: max } = (scaler ? scaler.shown?.spec : {}) as Row;
  const bounds = scaler
    ? { desired_count: min, ...given, min_instances: min, max_instances: max }
    : {};

  const schema = schemaOf(kind);
  const fields = coerce({ ...given, ...bounds }, schema) as Row;
  const references = [
    ...referencesIn(fields, schema, []),
    ...(kind === 'Secret' ? sourcesOf(fields) : []),
  ];
  const autoscaledFields = scaler ? ['desired_count', 'min_instances', 'max_instances'] : [];
  return { ...document, kind, name: name.trim(), fields, references, autoscaledFields };
}

/** Sorts entries so that each comes after the entries that it refers to. */
function sortByReferences(entries: Entry[]): Entry[] {
  const ordered = new Set<Entry>();
  const visiting = new Set<Entry>();
  const visit = (entry: Entry) => {
    if (ordered.has(entry)) return;
    if (visiting.has(entry))
      throw new Failure(`${entry.locationOf()}: "${entry.name}" depends on itself.`);
    visiting.add(entry);
    const named = entry.references.map(keyOf);
    // A resource that names no VPC is in the default one, which the stack may itself define.
    if (entry.kind !== 'Vpc') named.push('Vpc default');
    entries.filter((it) => named.includes(keyOf(it))).forEach(visit);
    ordered.add(entry);
  };
  entries
    .toSorted((a, b) => KIND_NAMES.indexOf(a.kind) - KIND_NAMES.indexOf(b.kind))
    .forEach(visit);
  return [...ordered];
}

export function throwIfAnyFault(faults: string[]): void {
  const lineOf = (fault: string) => Number(/:(\d+): /.exec(fault)?.[1]);
  const sorted = faults.toSorted((a, b) => lineOf(a) - lineOf(b));
  if (faults.length > 0) throw new Failure([...sorted, 'Nothing was applied.'].join('\n'));
}

export const faultAt = (where: Pick<Document, 'locationOf'>, path: Path, fault: string): string =>
  `${where.locationOf(path)}: ${`${nameOf(path)} ${fault}`.trim()}`.replace(/(?<![.?])$/, '.');

export async function readStack(file: string): Promise<Entry[]> {
  const documents = await readDocuments(file);
  if (documents.length === 0) throw new Failure(`${file} has no resources.`);
  if (documents.length > MAX_RESOURCES)
    throw new Failure(`${file} has over ${MAX_RESOURCES} resources.`);

  const faults: string[] = [];
  const collectingFaults = <T>(document: Document, read: () => T): T[] => {
    try {
      return [read()];
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      faults.push(faultAt(document, error.path, error.message));
      return [];
    }
  };
  const sorted = documents.flatMap((it) => collectingFaults(it, () => [it, kindIn(it)] as const));
  const manifests = sorted.filter(([, kind]) => kind === AUTOSCALER);
  const autoscalers: Entry[] = [];
  for (const [it] of manifests) {
    // This needs the server's libraries, which take a second to load.
    const { autoscalerIn } = await import('./autoscaler-entry.js');
    autoscalers.push(...collectingFaults(it, () => autoscalerIn(it)));
  }
  // A group gets its bounds from its autoscaler, so groups are not checked while an autoscaler is
  // invalid.
  const areBoundsKnown = autoscalers.length === manifests.length;
  const resources = sorted.flatMap(([it, kind]) =>
    kind === AUTOSCALER || (kind === 'ScalingGroup' && !areBoundsKnown)
      ? []
      : collectingFaults(it, () => resourceIn(it, kind, autoscalers)),
  );
  const entries = [...resources, ...autoscalers];
  for (const entry of entries) {
    const first = entries.find((it) => keyOf(it) === keyOf(entry)) ?? entry;
    if (first !== entry)
      faults.push(faultAt(entry, [], `This ${entry.kind} is at ${first.locationOf()} already`));
  }
  throwIfAnyFault(faults);
  return sortByReferences(entries);
}
