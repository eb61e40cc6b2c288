// Finds the fields in which a resource differs from its entry in a stack file.
import { isDeepStrictEqual } from 'node:util';
import { asStored, fieldsOf } from '#platform';
import { CreateScalingGroupDto, TemplateDto } from '#resources/scaling-groups';
import { isRecord } from '#text';
import { keyOf } from '../file/entry.js';
import type { Entry, Fields } from '../file/entry.js';
import { AUTOSCALER, REFERENCES } from '../file/kinds.js';

/** No response shows these fields, so they are sent at creation and never compared. */
const WRITE_ONLY_FIELDS = /^(name|registry_auth|webhook_secret|ttl_seconds|value_from|clone_of)$/;

export interface Difference {
  field: string;
  from: unknown;
  to: unknown;
}

/** A field that the file leaves out may have any value, and a name matches its resource's id. */
function satisfies(
  desired: unknown,
  actual: unknown,
  field: string,
  ids: Map<string, unknown>,
): boolean {
  if (Array.isArray(desired)) {
    const all = (actual ?? []) as unknown[];
    const isAnyOrder = field === 'security_group_ids';
    const has = (it: unknown, at: number) =>
      (isAnyOrder ? all : [all[at]]).some((one) => satisfies(it, one, field, ids));
    return all.length === desired.length && desired.every(has);
  }
  if (isRecord(desired)) {
    return Object.entries(desired).every(
      ([key, it]) =>
        key === 'registry_auth' ||
        satisfies(it, isRecord(actual) ? actual[key] : undefined, key, ids),
    );
  }
  const text = String(desired);
  const kind = REFERENCES.get(field);
  if (kind && actual !== undefined && ids.get(keyOf({ kind, name: text })) === actual) return true;
  const shown =
    typeof actual === 'string'
      ? actual
      : actual === undefined || actual === null
        ? ''
        : JSON.stringify(actual);
  return normalized(text, field) === normalized(shown, field);
}

/** The API replaces a whole map, but the keys that the file leaves out must stay. */
function merged(actual: unknown, desired: unknown): unknown {
  if (!isRecord(actual) || !isRecord(desired)) return desired;
  const own = Object.entries(desired).map(([key, it]) => [key, merged(actual[key], it)] as const);
  return { ...actual, ...Object.fromEntries(own) };
}

/** Normalizes a value as the server does before storing it. */
function normalized(text: string, field: string): string {
  if (/^(cmd|entrypoint|release_command|env|value)$/.test(field)) return text;
  return /schedule$|^timezone$/.test(field)
    ? text.trim().replace(/\s+/g, ' ').toLowerCase()
    : text.trim();
}

export const isTemplateField = (field: string): boolean => fieldsOf(TemplateDto).has(field);

/**
 * @param current is the resource as the API shows it, with the names that its request uses.
 * @param ids has the id of each resource that the entry refers to.
 * @param applied are the fields that the stack gave it last time. A group's template loses those that have left.
 */
export function differencesOf(
  { kind, fields, shown, setOnce }: Entry,
  current: Fields,
  ids: Map<string, unknown>,
  applied: string[] = [],
): Difference[] {
  if (kind === AUTOSCALER) {
    const { annotations = {} } = current.metadata as Fields;
    return [
      ...changesIn(asStored(current.spec), shown?.spec, 'spec'),
      ...changesIn(annotations, shown?.annotations ?? {}, 'metadata.annotations'),
    ];
  }
  const isCompared = (field: string, value: unknown) =>
    value !== undefined &&
    !WRITE_ONLY_FIELDS.test(field) &&
    !setOnce?.includes(field) &&
    !(field === 'host_port' && value === 0) &&
    (field in current || kind === 'ScalingGroup');
  const left =
    kind === 'ScalingGroup' ? leftFields(fields, applied, setOnce) : new Map<string, unknown>();
  const changed = Object.entries(fields)
    .filter(
      ([field, to]) =>
        !left.has(field) && isCompared(field, to) && !satisfies(to, current[field], field, ids),
    )
    .map(([field, to]) => ({ field, from: current[field], to: merged(current[field], to) }));
  const reset = [...left].map(([field, to]) => ({ field, from: current[field], to }));
  return [...changed, ...reset.filter(({ from, to }) => !isDeepStrictEqual(from, to))];
}

/** The path of every field of a map, at any depth, such as `uses.0.access`. */
export function fieldPathsOf(value: unknown, parent = ''): string[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, it]) => {
    const own = it === undefined || Array.isArray(value) ? [] : [parent + key];
    return [...own, ...fieldPathsOf(it, `${parent}${key}.`)];
  });
}

/** The fields of a group that have left its document, or have lost a part, with what each is to be. */
function leftFields(
  fields: Fields,
  applied: string[],
  setOnce: string[] = [],
): Map<string, unknown> {
  const present = new Set(fieldPathsOf(fields));
  const names = applied
    .filter((path) => !present.has(path))
    .map((path) => path.replace(/\..*/s, ''));
  return new Map(
    names.flatMap((name): [string, unknown][] => {
      if (WRITE_ONLY_FIELDS.test(name) || setOnce.includes(name)) return [];
      const usual = fieldsOf(CreateScalingGroupDto).get(name)?.spec.default;
      return isTemplateField(name) || usual !== undefined ? [[name, fields[name] ?? usual]] : [];
    }),
  );
}

/** The paths at which two values differ, so that a long manifest shows only what changes. */
function changesIn(from: unknown, to: unknown, field: string): Difference[] {
  if (isDeepStrictEqual(from, to)) return [];
  if (typeof from !== 'object' || typeof to !== 'object' || !from || !to)
    return [{ field, from, to }];
  return [...new Set([from, to].flatMap(Object.keys))].flatMap((key) =>
    changesIn(
      (from as Fields)[key],
      (to as Fields)[key],
      Array.isArray(to) ? `${field}[${key}]` : `${field}.${key}`,
    ),
  );
}
