// Turns one document into an entry. Each function throws an `InvalidValue`.
import { ApiError, asStored } from '#platform';
import { annotationsOf, readManifest } from '#scaling';
import { coerce, InvalidValue, isRecord, pathIn, shortened, suggestion } from '#text';
import type { Path, ValueSchema } from '#text';
import { firstFaultOf, keyOf, SOURCES } from './entry.js';
import type { Entry, Fields, Reference, ValueSource } from './entry.js';
import { AUTOSCALER, KINDS_IN_FILES, REFERENCES } from './kinds.js';
import type { KindName } from './kinds.js';
import { schemaOf } from './schemas.js';

/** What a group may grow to, unless its document says. */
const USUAL_MAX_INSTANCES = 4;
const BOUNDS = ['desired_count', 'min_instances', 'max_instances'];

export function kindIn(document: unknown): KindName {
  const given = isRecord(document) ? document.kind : undefined;
  const known = `There are: ${KINDS_IN_FILES.join(', ')}.`;
  if (typeof given !== 'string') {
    const keys = isRecord(document) ? Object.keys(document) : [];
    const misspelt = keys.find((it) => it !== 'kind' && it.toLowerCase() === 'kind');
    if (misspelt) throw new InvalidValue([misspelt], 'must be spelt kind.');
    throw new InvalidValue(['kind'], `is required in each document. ${known}`);
  }
  const kind = KINDS_IN_FILES.find((it) => it.toLowerCase() === given.trim().toLowerCase());
  if (kind) return kind;
  const advice = suggestion(given, KINDS_IN_FILES) || ` ${known}`;
  throw new InvalidValue(['kind'], `"${shortened(given)}" is unknown.${advice}`);
}

/** The document with the fields that its `environments` has for one environment. */
export function inEnvironment(document: unknown, environment = ''): unknown {
  if (!isRecord(document)) return document;
  const { environments, ...fields } = document;
  const schema: ValueSchema = { type: 'object', additionalProperties: { type: 'object' } };
  const all = coerce(environments ?? {}, schema, ['environments']) as Record<string, Fields>;
  return { ...fields, ...(Object.hasOwn(all, environment) ? all[environment] : {}) };
}

/** For a check that throws the API's errors. */
export function asInvalidValue<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    const [field, fault] = firstFaultOf(error);
    throw new InvalidValue(pathIn(field), fault);
  }
}

export function autoscalerIn(manifest: Fields, at: number): Entry {
  const { spec, ...extras } = asInvalidValue(() => readManifest(manifest));
  const { name } = spec.scaleTargetRef;
  const shown = asStored({ spec, annotations: annotationsOf(extras) }) as Fields;
  const references: Reference[] = [
    { kind: 'ScalingGroup', name, path: ['spec', 'scaleTargetRef', 'name'] },
  ];
  return { kind: AUTOSCALER, name, at, fields: manifest, shown, references };
}

export function referencesIn(value: unknown, schema: ValueSchema, path: Path = []): Reference[] {
  if (Array.isArray(value)) {
    return value.flatMap((it, at) => referencesIn(it, schema.items ?? {}, [...path, at]));
  }
  if (isRecord(value)) {
    const properties = Object.entries(schema.properties ?? {});
    return properties.flatMap(([key, it]) => referencesIn(value[key], it, [...path, key]));
  }
  const kind = REFERENCES.get(path.findLast((it) => typeof it === 'string'));
  return kind && typeof value === 'string' && value.trim() ? [{ kind, name: value, path }] : [];
}

/** A value that comes from a variable is filled in here. */
function withSecretValue(fields: Fields, variables: Map<string, string>): Fields {
  const { value_from: from = {}, ...rest } = fields;
  if (Object.keys(from as object).length + Number(rest.value !== undefined) !== 1) {
    const fault = `is required, or else value_from with one of ${SOURCES.join(', ')}`;
    throw new InvalidValue(['value'], fault);
  }
  const { env } = from as ValueSource;
  if (env === undefined) return fields;
  const value = variables.get(env.trim());
  if (value) return { ...rest, value };
  throw new InvalidValue(['value_from', 'env'], `names ${shortened(env)}, which is not set`);
}

function withBounds(fields: Fields, scaler?: Entry): Pick<Entry, 'fields' | 'setOnce'> {
  if ((fields.image === undefined) === (fields.build === undefined)) {
    throw new InvalidValue(['image'], 'is required, or else build, but not both');
  }
  if (scaler) {
    const { minReplicas: min, maxReplicas: max } = scaler.shown?.spec as Fields;
    const bounded = { desired_count: min, ...fields, min_instances: min, max_instances: max };
    return { fields: bounded, setOnce: BOUNDS };
  }
  const count = Number(fields.desired_count ?? fields.min_instances ?? 1);
  const hasVolumes = Array.isArray(fields.volumes) && fields.volumes.length > 0;
  const most = hasVolumes ? 1 : Math.max(count, USUAL_MAX_INSTANCES);
  const setOnce = BOUNDS.filter((it) => !(it in fields));
  return {
    fields: { desired_count: count, max_instances: most, ...fields },
    setOnce: count > USUAL_MAX_INSTANCES ? setOnce.filter((it) => it !== 'max_instances') : setOnce,
  };
}

interface Surroundings {
  autoscalers: Entry[];
  variables: Map<string, string>;
}

export function resourceIn(
  document: Fields,
  kind: KindName,
  at: number,
  { autoscalers, variables }: Surroundings,
): Entry {
  const { kind: _, ...given } = document;
  const schema = schemaOf(kind);
  const read = coerce(given, schema) as Fields;
  const fields = kind === 'Secret' ? withSecretValue(read, variables) : read;
  // A domain gets its name when its host has been checked.
  const name = typeof fields.name === 'string' ? fields.name.trim() : '';
  const entry: Entry = { kind, name, at, fields, references: referencesIn(fields, schema) };
  if (kind !== 'ScalingGroup') return entry;
  const scaler = autoscalers.find((it) => keyOf(it) === keyOf({ kind: AUTOSCALER, name }));
  return { ...entry, ...withBounds(fields, scaler) };
}
