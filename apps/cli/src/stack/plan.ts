// Compares a stack with what exists.
import type { Client } from '#client';
import { operationAt } from '../remote/operations.js';
import { look } from '../remote/subject.js';
import { describeState, hasFailedIn } from '../remote/waiting.js';
import { suggestion } from '../suggest.js';
import type { Row } from '../terminal/print.js';
import { changesIn, differencesOf } from './differences.js';
import type { Difference } from './differences.js';
import { keyOf } from './entry.js';
import type { Entry, ValueSource } from './entry.js';
import { AUTOSCALER, getterOf, KINDS } from './kinds.js';
import type { Kind, Referable } from './kinds.js';
import { faultAt, throwIfAnyFault } from './read-stack.js';

export const AUTOSCALER_PATH = '/autoscaling/groups/{id}/autoscaler';
export interface Step {
  entry: Entry;
  /** The resource's current state, if it exists. */
  current?: Row;
  differences: Difference[];
  /** The resource matches the file, except that its rollout has halted. */
  isRetry?: boolean;
}

export const find = (
  client: Client,
  { kind, name: ref }: Pick<Entry, 'name'> & { kind: Referable | typeof AUTOSCALER },
) =>
  look(client, {
    ref,
    getter: kind === AUTOSCALER ? operationAt(`GET ${AUTOSCALER_PATH}`) : getterOf(kind),
  });

/**
 * A secret's value. Undefined for an API key, which is created with its secret, and for a database
 * that does not exist yet.
 */
export async function valueOf(client: Client, { fields }: Entry): Promise<string | undefined> {
  const { database, cache, env } = (fields.value_from ?? {}) as ValueSource;
  const ref = database ?? cache;
  if (!ref) return env ? process.env[env] : (fields.value as string | undefined);
  const getter = operationAt(`GET /${database ? 'databases' : 'caches'}/{id}/connection`);
  const connection = await look(client, { getter, ref });
  return (connection?.private_connection_string ?? connection?.connection_string) as
    string | undefined;
}

async function stepOf(
  client: Client,
  entry: Entry,
  current: Row | undefined,
  ids: Map<string, unknown>,
): Promise<Step> {
  const { kind, shown, fields } = entry;
  if (!current) return { entry, differences: [] };
  if (kind === AUTOSCALER) {
    const { annotations = {} } = current.metadata as Row;
    const differences = [
      ...changesIn(current.spec, shown?.spec, 'spec'),
      ...changesIn(annotations, shown?.annotations ?? {}, 'metadata.annotations'),
    ];
    return { entry, current, differences };
  }
  const isDerived =
    kind === 'Secret' && fields.value_from && !(fields.value_from as ValueSource).api_key;
  const desired = isDerived
    ? { ...fields, value: (await valueOf(client, entry)) ?? '(not known yet)' }
    : fields;
  const differences = differencesOf({ ...entry, kind, fields: desired }, current, ids);
  return { entry, current, differences, isRetry: differences.length === 0 && isHalted(current) };
}

const isHalted = ({ conditions }: Row) =>
  (conditions as Row[] | undefined)?.some(
    ({ type, status }) => type === 'RolloutHalted' && status === 'True',
  );

/** Reports each failed resource that the plan leaves unchanged, with its line in the file. */
export async function failuresAmong(client: Client, steps: Step[]): Promise<string[]> {
  const failures: string[] = [];
  for (const { entry, current, differences, isRetry } of steps) {
    if (!current || differences.length > 0 || isRetry || entry.kind === AUTOSCALER) continue;
    // The resource is read again, because a later step may have fixed it.
    const latest = hasFailedIn(current) && (await find(client, entry));
    if (!latest || !hasFailedIn(latest)) continue;
    failures.push(
      faultAt(entry, [], `This ${entry.kind} is as the file says, and is ${describeState(latest)}`),
    );
  }
  return failures;
}

function faultsOf({ entry, current, differences }: Step): string[] {
  const { kind, fields } = entry;
  if (kind === AUTOSCALER) return [];
  const { env } = (fields.value_from ?? {}) as ValueSource;
  if (env && !process.env[env])
    return [faultAt(entry, ['value_from', 'env'], `names ${env}, which is not set`)];
  if (/^deleting$/i.test(String(current?.status)))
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

/**
 * Plans without changing anything. Rejects with every error that it finds, each with its line in
 * the file.
 */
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
      // The server creates the default VPC when it is first needed.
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
  throwIfAnyFault([...faults, ...steps.flatMap(faultsOf)]);
  return steps;
}
