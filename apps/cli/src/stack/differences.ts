// Finds the fields in which a resource differs from its entry in a stack file.
import { isDeepStrictEqual } from 'node:util';
import { isRow } from '../terminal/print.js';
import type { Row } from '../terminal/print.js';
import { keyOf } from './entry.js';
import type { Entry } from './entry.js';
import { getterOf, KINDS, REFERENCES } from './kinds.js';
import type { Kind, KindName } from './kinds.js';

/** No response shows these fields, so they are sent at creation and never compared. */
const WRITE_ONLY_FIELDS = /^(name|registry_auth|webhook_secret|ttl_seconds|value_from)$/;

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
  if (isRow(desired)) {
    return Object.entries(desired).every(
      ([key, it]) =>
        key === 'registry_auth' || satisfies(it, isRow(actual) ? actual[key] : undefined, key, ids),
    );
  }
  const text = String(desired);
  const kind = Object.hasOwn(REFERENCES, field) && REFERENCES[field];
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
  if (!isRow(actual) || !isRow(desired)) return desired;
  const own = Object.entries(desired).map(([key, it]) => [key, merged(actual[key], it)] as const);
  return { ...actual, ...Object.fromEntries(own) };
}

/** Normalizes a value as the server does before storing it. */
function normalized(text: string, field: string): string {
  if (/^(cmd|env|value)$/.test(field)) return text;
  return /schedule$|^timezone$/.test(field)
    ? text.trim().replace(/\s+/g, ' ').toLowerCase()
    : text.trim();
}

export function differencesOf(
  { kind, fields, autoscaledFields }: Entry & { kind: KindName },
  current: Row,
  ids: Map<string, unknown>,
): Difference[] {
  const { observed } = KINDS[kind] as Kind;
  const actual = { ...current, ...observed?.(current) };
  const shown = { ...getterOf(kind).answer?.properties, ...actual };
  const isCompared = (field: string, value: unknown) =>
    !WRITE_ONLY_FIELDS.test(field) &&
    !autoscaledFields?.includes(field) &&
    !(field === 'host_port' && value === 0) &&
    (field in shown || kind === 'ScalingGroup');
  return Object.entries(fields)
    .filter(([field, to]) => isCompared(field, to) && !satisfies(to, actual[field], field, ids))
    .map(([field, to]) => ({ field, from: actual[field], to: merged(actual[field], to) }));
}

/** The paths at which two values differ, so that a long manifest shows only what changes. */
export function changesIn(from: unknown, to: unknown, field: string): Difference[] {
  if (isDeepStrictEqual(from, to)) return [];
  if (typeof from !== 'object' || typeof to !== 'object' || !from || !to)
    return [{ field, from, to }];
  return [...new Set([from, to].flatMap(Object.keys))].flatMap((key) =>
    changesIn(
      (from as Row)[key],
      (to as Row)[key],
      Array.isArray(to) ? `${field}[${key}]` : `${field}.${key}`,
    ),
  );
}
