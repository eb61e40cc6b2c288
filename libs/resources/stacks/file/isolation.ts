// Gives a stack's resources names and a VPC of their own, so that one file can be applied many times.
import { fieldsOf } from '#platform';
import { isRecord } from '#text';
import { keyOf, parentAt } from './entry.js';
import type { Entry, Fields } from './entry.js';
import { AUTOSCALER, KINDS } from './kinds.js';
import type { KindName } from './kinds.js';
import { autoscalerIn } from './read-document.js';

/** Of two resources with one name in the file, the one whose kind comes first is found by it. */
const FOUND_BY_NAME: KindName[] = ['Instance', 'Database', 'Cache', 'ScalingGroup', 'LoadBalancer'];
const DNS_LABEL = /^[\w-]{1,63}$/;
const OWN_VPC = { kind: 'Vpc', name: 'default' } as const;

type Rename = (resource: { kind: string; name: string }) => string;

const isOutsideVpcs = ({ tier }: Fields) => tier === 'shared' || tier === 'hosted';

function needsVpc({ kind, fields }: Entry): boolean {
  const { Create } = KINDS[kind];
  const isPlaced = fields.vpc_id ?? fields.subnet_id ?? fields.load_balancer_id;
  return Boolean(Create && fieldsOf(Create).has('vpc_id')) && !isPlaced && !isOutsideVpcs(fields);
}

/** In such a stack, the VPC `default` is the stack's own. */
function withOwnVpc(entries: Entry[]): Entry[] {
  for (const entry of entries.filter(needsVpc)) {
    entry.fields.vpc_id = OWN_VPC.name;
    entry.references.push({ ...OWN_VPC, path: ['vpc_id'] });
  }
  const user = entries.find(({ references }) =>
    references.some((it) => keyOf(it) === keyOf(OWN_VPC)),
  );
  if (!user || entries.some((it) => keyOf(it) === keyOf(OWN_VPC))) return entries;
  const fields = { name: OWN_VPC.name };
  return [...entries, { ...OWN_VPC, at: user.at, origin: [], fields, references: [] }];
}

/** In the VPC, a resource is found by the name that the file gives it. */
function giveDnsNames(entries: Entry[]): void {
  const taken = new Set<string>();
  for (const { name, fields } of FOUND_BY_NAME.flatMap((kind) =>
    entries.filter((it) => it.kind === kind),
  )) {
    if (isOutsideVpcs(fields) || !DNS_LABEL.test(name) || taken.has(name.toLowerCase())) continue;
    taken.add(name.toLowerCase());
    fields.dns_name ??= name;
  }
}

/** A manifest's metrics name queues and load balancers. */
function renameInMetrics(value: unknown, rename: Rename, key?: string): void {
  if (Array.isArray(value)) for (const item of value) renameInMetrics(item, rename);
  if (!isRecord(value)) return;
  if (key === 'matchLabels' && typeof value.queue === 'string') {
    value.queue = rename({ kind: 'Queue', name: value.queue });
  } else if (key === 'describedObject' && typeof value.name === 'string') {
    value.name = rename({ kind: 'LoadBalancer', name: value.name });
  } else for (const [inner, it] of Object.entries(value)) renameInMetrics(it, rename, inner);
}

function renamed(entry: Entry, rename: Rename): Entry {
  const { kind, at } = entry;
  const fields: Fields = structuredClone(entry.fields);
  const references = entry.references.map((it) => ({ ...it, name: rename(it) }));
  for (const { path, name: target } of references) {
    const parent = parentAt(fields, path);
    const key = path.at(-1) ?? '';
    if (typeof parent?.[key] === 'string') parent[key] = target;
  }
  if (kind === AUTOSCALER) {
    renameInMetrics(fields.spec, rename);
    return autoscalerIn(fields, at);
  }
  if (kind === 'Domain') return { ...entry, fields, references };
  if (kind !== 'Build') fields.name = rename(entry);
  return { ...entry, name: rename(entry), fields, references };
}

/** A name that begins with the stack's stays as it is. So does one that is not in the file. */
export function isolated(given: Entry[], stack: string): Entry[] {
  const entries = withOwnVpc(given);
  giveDnsNames(entries);
  const own = new Set(entries.map(keyOf));
  const rename: Rename = (resource) => {
    const name = resource.name.trim();
    if (!own.has(keyOf(resource))) return name;
    if (keyOf(resource) === keyOf(OWN_VPC)) return stack;
    return `${name.toLowerCase()}-`.startsWith(`${stack}-`) ? name : `${stack}-${name}`;
  };
  return entries.map((entry) => renamed(entry, rename));
}

/** Two environments cannot publish the same port, so theirs are picked. */
export function pickHostPorts(entries: Entry[]): void {
  for (const { kind, fields } of entries) {
    if (kind === 'LoadBalancer') fields.host_port = 0;
    if (kind === 'Instance' && typeof fields.ports === 'string') {
      fields.ports = fields.ports.replace(/\d+(?=\s*:)/g, '0');
    }
  }
}
