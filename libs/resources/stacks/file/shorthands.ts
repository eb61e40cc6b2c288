// A group's `build`, `domains` and `depends_on`, which stand for other entries and references.
import { posix } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InvalidValue, shortened, suggestion } from '#text';
import { keyOf } from './entry.js';
import type { Entry, Fields, Reference } from './entry.js';

const AWAITABLE = ['ScalingGroup', 'Instance', 'Database', 'Cache'];

export interface BuildSettings {
  /** The digests of uploaded contexts, by the name that `build.context` gives each. */
  contexts: Map<string, string>;
  /** One context that holds every folder, and the folder in it that `build.context` is relative to. */
  checkout?: { context: string; folder: string };
  commit?: string;
  cacheScope?: string;
}

function contextOf(
  name: string,
  dockerfile: unknown,
  { contexts, checkout }: BuildSettings,
): Fields {
  if (checkout) return { context: checkout.context, path: posix.join(checkout.folder, name) };
  const context = contexts.get(`${name}:${String(dockerfile)}`) ?? contexts.get(name);
  if (context) return { context };
  const fault = `names "${shortened(name)}", which is not among the uploaded contexts`;
  throw new InvalidValue(['build', 'context'], fault);
}

/** Groups that are built alike share one build. */
function addBuild(group: Entry, build: Fields, entries: Entry[], settings: BuildSettings): void {
  const { context = '.', ...options } = build;
  const { commit, cacheScope } = settings;
  const fields = {
    ...options,
    ...contextOf(context as string, options.dockerfile, settings),
    commit,
    cache_scope: cacheScope,
  };
  const isOfBuild = ({ path }: Reference) => path[0] === 'build';
  const same = entries.find((it) => it.kind === 'Build' && isDeepStrictEqual(it.fields, fields));
  if (!same) {
    const references = group.references
      .filter(isOfBuild)
      .map((it) => ({ ...it, path: it.path.slice(1) }));
    const { name, at } = group;
    entries.push({ kind: 'Build', name, at, origin: ['build'], fields, references });
  }
  group.references = group.references.filter((it) => !isOfBuild(it));
  group.references.push({ kind: 'Build', name: same?.name ?? group.name, path: ['build'] });
}

function addBalancer(group: Entry, entries: Entry[]): string {
  const name = `${group.name}-lb`;
  const { vpc_id: vpc = 'default' } = group.fields as { vpc_id?: string };
  entries.push({
    kind: 'LoadBalancer',
    name,
    at: group.at,
    origin: ['domains'],
    fields: { name, vpc_id: vpc, port: 80, host_port: 0 },
    references: [{ kind: 'Vpc', name: vpc, path: ['vpc_id'] }],
  });
  group.fields.load_balancer_id = name;
  group.references.push({ kind: 'LoadBalancer', name, path: ['load_balancer_id'] });
  return name;
}

function addDomains(group: Entry, domains: string[], entries: Entry[]): void {
  const balancer =
    (group.fields.load_balancer_id as string | undefined) ?? addBalancer(group, entries);
  for (const [at, domain] of domains.entries()) {
    const [, host, prefix] = /^((?:\w+:\/\/)?[^/]*)(.+)?$/s.exec(domain.trim()) ?? [];
    entries.push({
      kind: 'Domain',
      name: '',
      at: group.at,
      origin: ['domains', at],
      fields: { host, path_prefix: prefix, load_balancer_id: balancer },
      references: [{ kind: 'LoadBalancer', name: balancer, path: ['load_balancer_id'] }],
    });
  }
}

function dependencyOn(name: string, at: number, entries: Entry[]): Reference {
  const candidates = entries.filter(({ kind }) => AWAITABLE.includes(kind));
  const found = candidates.find((it) => keyOf(it) === keyOf({ kind: it.kind, name }));
  const path = ['depends_on', at];
  if (found) return { kind: found.kind, name, path, isAwaited: true };
  const advice = suggestion(
    name,
    candidates.map((it) => it.name),
  );
  throw new InvalidValue(path, `names "${shortened(name)}", which is not in the stack.${advice}`);
}

/** Changes `group`, and adds to `entries`. Throws an `InvalidValue`. */
export function expandShorthands(group: Entry, entries: Entry[], settings: BuildSettings): void {
  const { build, domains, depends_on: needed = [], ...fields } = group.fields;
  group.fields = fields;
  if (build) addBuild(group, build as Fields, entries, settings);
  if (Array.isArray(domains) && domains.length > 0) addDomains(group, domains as string[], entries);
  group.references.push(...(needed as string[]).map((name, at) => dependencyOn(name, at, entries)));
}
