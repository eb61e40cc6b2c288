// Compares a stack with what exists.
import { isDeepStrictEqual } from 'node:util';
import type { Client } from '#client';
import { findOperation, operationAt } from '../remote/operations.js';
import type { Operation } from '../remote/operations.js';
import { look } from '../remote/subject.js';
import { standingIn, wordsOf } from '../remote/waiting.js';
import { suggestion } from '../suggest.js';
import { isRow } from '../terminal/print.js';
import type { Row } from '../terminal/print.js';
import { keyOf } from './entry.js';
import type { Entry, ValueSource } from './entry.js';
import { AUTOSCALER, KINDS, pathOf, REFERENCES } from './kinds.js';
import type { Kind, KindName, Referable } from './kinds.js';
import { assertFaultless, faultAt } from './stack.js';

export const AUTOSCALER_PATH = '/autoscaling/groups/{id}/autoscaler';
/** No answer shows these, so they are sent when it is made, and never compared. */
const UNSEEN = /^(name|registry_auth|webhook_secret|ttl_seconds|value_from)$/;

export interface Difference {
  field: string;
  from: unknown;
  to: unknown;
}

export interface Step {
  entry: Entry;
  /** As it is, if it exists. */
  now?: Row;
  differences: Difference[];
  /** It is as the file says, but for a rollout that has halted. */
  isRetry?: boolean;
}

export const getterOf = (kind: Referable): Operation =>
  findOperation(`GET ${pathOf(kind)}/{id}`) ?? operationAt(`GET ${pathOf(kind)}/{bucket}`);

export const find = (
  client: Client,
  { kind, name: ref }: Pick<Entry, 'name'> & { kind: Referable | typeof AUTOSCALER },
) =>
  look(client, {
    ref,
    getter: kind === AUTOSCALER ? operationAt(`GET ${AUTOSCALER_PATH}`) : getterOf(kind),
  });

/** Undefined for one that is made along with its secret, or whose database is yet to be made. */
export async function valueOf(client: Client, { fields }: Entry): Promise<string | undefined> {
  const { database, cache, env } = (fields.value_from ?? {}) as ValueSource;
  const ref = database ?? cache;
  if (!ref) return env ? process.env[env] : (fields.value as string | undefined);
  const getter = operationAt(`GET /${database ? 'databases' : 'caches'}/{id}/connection`);
  const connection = await look(client, { getter, ref });
  return (connection?.private_connection_string ?? connection?.connection_string) as
    string | undefined;
}

/** What the file leaves out may be anything, and a name stands for its resource's id. */
function isMet(wanted: unknown, seen: unknown, field: string, ids: Map<string, unknown>): boolean {
  if (Array.isArray(wanted)) {
    const all = (seen ?? []) as unknown[];
    const isAnyOrder = field === 'security_group_ids';
    const has = (it: unknown, at: number) =>
      (isAnyOrder ? all : [all[at]]).some((one) => isMet(it, one, field, ids));
    return all.length === wanted.length && wanted.every(has);
  }
  if (isRow(wanted)) {
    return Object.entries(wanted).every(
      ([key, it]) =>
        key === 'registry_auth' || isMet(it, isRow(seen) ? seen[key] : undefined, key, ids),
    );
  }
  const text = String(wanted);
  const kind = Object.hasOwn(REFERENCES, field) && REFERENCES[field];
  if (kind && seen !== undefined && ids.get(keyOf({ kind, name: text })) === seen) return true;
  const shown =
    typeof seen === 'string'
      ? seen
      : seen === undefined || seen === null
        ? ''
        : JSON.stringify(seen);
  return tidied(text, field) === tidied(shown, field);
}

/** The API replaces a map whole, and what the file leaves out of one is to stay. */
function merged(seen: unknown, wanted: unknown): unknown {
  if (!isRow(seen) || !isRow(wanted)) return wanted;
  const own = Object.entries(wanted).map(([key, it]) => [key, merged(seen[key], it)] as const);
  return { ...seen, ...Object.fromEntries(own) };
}

/** As the server would store it. */
function tidied(text: string, field: string): string {
  if (/^(cmd|env|value)$/.test(field)) return text;
  return /schedule$|^timezone$/.test(field)
    ? text.trim().replace(/\s+/g, ' ').toLowerCase()
    : text.trim();
}

function differencesOf(
  { kind, fields, ceded }: Entry & { kind: KindName },
  now: Row,
  ids: Map<string, unknown>,
) {
  const { observed } = KINDS[kind] as Kind;
  const seen = { ...now, ...observed?.(now) };
  const shown = { ...getterOf(kind).answer?.properties, ...seen };
  const isCompared = (field: string, value: unknown) =>
    !UNSEEN.test(field) &&
    !ceded?.includes(field) &&
    !(field === 'host_port' && value === 0) &&
    (field in shown || kind === 'ScalingGroup');
  return Object.entries(fields)
    .filter(([field, to]) => isCompared(field, to) && !isMet(to, seen[field], field, ids))
    .map(([field, to]) => ({ field, from: seen[field], to: merged(seen[field], to) }));
}

/** The paths at which two values differ, so that a long manifest shows only what changes. */
function changesIn(from: unknown, to: unknown, field: string): Difference[] {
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

async function stepOf(
  client: Client,
  entry: Entry,
  now: Row | undefined,
  ids: Map<string, unknown>,
): Promise<Step> {
  const { kind, shown, fields } = entry;
  if (!now) return { entry, differences: [] };
  if (kind === AUTOSCALER) {
    const { annotations = {} } = now.metadata as Row;
    const differences = [
      ...changesIn(now.spec, shown?.spec, 'spec'),
      ...changesIn(annotations, shown?.annotations ?? {}, 'metadata.annotations'),
    ];
    return { entry, now, differences };
  }
  const isDerived =
    kind === 'Secret' && fields.value_from && !(fields.value_from as ValueSource).api_key;
  const wanted = isDerived
    ? { ...fields, value: (await valueOf(client, entry)) ?? '(not known yet)' }
    : fields;
  const differences = differencesOf({ ...entry, kind, fields: wanted }, now, ids);
  return { entry, now, differences, isRetry: differences.length === 0 && isHalted(now) };
}

const isHalted = ({ conditions }: Row) =>
  (conditions as Row[] | undefined)?.some(
    ({ type, status }) => type === 'RolloutHalted' && status === 'True',
  );

/** Of the resources that a plan leaves alone, those that have failed, each by its line. */
export async function failuresAmong(client: Client, steps: Step[]): Promise<string[]> {
  const failures: string[] = [];
  for (const { entry, now, differences, isRetry } of steps) {
    if (!now || differences.length > 0 || isRetry || entry.kind === AUTOSCALER) continue;
    // A step after it may have mended it.
    const latest = standingIn(now) === 'bad' && (await find(client, entry));
    if (!latest || standingIn(latest) !== 'bad') continue;
    failures.push(
      faultAt(entry, [], `This ${entry.kind} is as the file says, and is ${wordsOf(latest)}`),
    );
  }
  return failures;
}

function faultsOf({ entry, now, differences }: Step): string[] {
  const { kind, fields } = entry;
  if (kind === AUTOSCALER) return [];
  const { env } = (fields.value_from ?? {}) as ValueSource;
  if (env && !process.env[env])
    return [faultAt(entry, ['value_from', 'env'], `names ${env}, which is not set`)];
  if (/^deleting$/i.test(String(now?.status)))
    return [faultAt(entry, [], `This ${kind} is being deleted. Try again when it has gone`)];
  const { update } = KINDS[kind] as Kind;
  const changeable = (update ? operationAt(update).body?.properties : undefined) ?? {};
  return differences
    .filter(({ field }) => !Object.hasOwn(changeable, field))
    .map(({ field, from }) =>
      faultAt(
        entry,
        [field],
        `is ${JSON.stringify(from ?? null)}, and cannot be changed. Delete the ${kind}, or give this one another name`,
      ),
    );
}

/** Changes nothing. Rejects with every fault that it finds, each by its line. */
export async function planStack(client: Client, entries: Entry[]): Promise<Step[]> {
  const ids = new Map<string, unknown>();
  const faults: string[] = [];
  const existing = new Map<Entry, Row | undefined>();
  for (const entry of entries) {
    existing.set(entry, await find(client, entry));
    ids.set(keyOf(entry), existing.get(entry)?.id);
  }
  for (const entry of entries) {
    for (const reference of entry.references.filter(
      (it) => !entries.some((own) => keyOf(own) === keyOf(it)),
    )) {
      const { kind, name, path } = reference;
      const id = ids.get(keyOf(reference)) ?? (await find(client, reference))?.id;
      ids.set(keyOf(reference), id);
      // The server makes this one when it is first needed.
      if (id || keyOf(reference) === 'Vpc default') continue;
      const own = entries.filter((it) => it.kind === kind).map((it) => it.name);
      faults.push(
        faultAt(
          entry,
          path,
          `names the ${kind} "${name}", which is neither here nor on the server.${suggestion(name, own)}`,
        ),
      );
    }
  }
  const steps: Step[] = [];
  for (const entry of entries) steps.push(await stepOf(client, entry, existing.get(entry), ids));
  assertFaultless([...faults, ...steps.flatMap(faultsOf)]);
  return steps;
}
