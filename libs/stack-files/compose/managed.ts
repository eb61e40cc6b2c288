// Puts a managed database or cache in the place of a service, and points the others at it.
import { ENGINE_NAMES, engineOfScheme, ENGINES } from '#engines';
import type { EngineName } from '#engines';
import { isRecord } from '#text';
import type { Resource } from './compose-file.js';
import type { Service } from './service.js';

/** The variables by which each engine's official image is given a part of its login. */
const LOGIN_PARTS = {
  password: { own: /_PASSWORD$/, others: /PASS|PWD/i, usual: [] },
  user: { own: /_USER(NAME)?$/, others: /USER/i, usual: ['postgres', 'root'] },
  name: { own: /_(DB|DATABASE)$/, others: /(DB|DATABASE)_?(NAME)?$/i, usual: ['postgres'] },
};

export function engineOf({ fields: { image } }: Service): EngineName | undefined {
  const name = typeof image === 'string' && /([^/:@]+)(?::[^/]*)?$/.exec(image.slice(0, 256))?.[1];
  return ENGINE_NAMES.find((engine) => name && ENGINES[engine].composeImages.test(name));
}

export function managedResourceOf({ name, node }: Service, engine: EngineName): Resource {
  const { kind } = ENGINES[engine];
  node.ignore(
    `is a managed ${kind}, which has its own version, storage and login, and takes none of this service's keys`,
  );
  for (const mount of node.at('volumes').items()) {
    if (!JSON.stringify(mount.value).includes('/docker-entrypoint-initdb.d')) continue;
    mount.unsupported(`is not run by a managed ${kind}. Run it as a release command`);
  }
  const fields = kind === 'cache' ? { kind: 'Cache', name } : { kind: 'Database', name, engine };
  return { fields, node };
}

/** Which part of `managed`'s login a variable of another service holds, if any. */
function partOf(managed: Service, client: Service, name: string, value: string) {
  const url = /^([\w+:]+):\/\/(?:[^/]*@)?([^/:?]+)/.exec(value.slice(0, 2000));
  if (url?.[2]?.toLowerCase() === managed.name.toLowerCase()) {
    if (engineOfScheme(url[1] ?? '')) return 'url';
    const node = client.node.at('environment');
    node.unsupported(`has ${name}, a URL of a form that a managed ${managed.name} does not give`);
    return undefined;
  }
  const engine = engineOf(managed);
  const isCache = engine && ENGINES[engine].kind === 'cache';
  const parts = Object.entries(LOGIN_PARTS).filter(([, { own, others, usual }]) => {
    const given = [...managed.env].flatMap(([key, it]) => (own.test(key) ? [it] : []));
    return others.test(name) && [...given, ...(isCache ? [] : usual)].includes(value);
  });
  return parts[0]?.[0];
}

/**
 * The `uses` of a service. The variables that held the old login are taken out of its `env`, since
 * the binding sets them.
 */
export function bindingsOf(client: Service, managed: Map<Service, EngineName>): object[] {
  return [...managed].flatMap(([server, engine]) => {
    const namesIt = (value: string) => value.split(':')[0] === server.name;
    const isNeeded =
      client.dependencies.some(({ name }) => name === server.name) ||
      [...client.env.values()].some(namesIt);
    const parts = [...client.env].flatMap(([name, value]) => {
      const part = partOf(server, client, name, value);
      return part && (isNeeded || part === 'url') ? [[name, part] as const] : [];
    });
    if (!isNeeded && parts.length === 0) return [];
    for (const [name] of parts) client.env.delete(name);
    const { kind } = ENGINES[engine];
    const usual = kind === 'cache' ? 'REDIS_URL' : 'DATABASE_URL';
    if (parts.length === 0) {
      client.node.ignore(
        `has no variable with the login of ${server.name}, and must read ${usual}`,
      );
    }
    const variables = parts.length > 0 ? Object.fromEntries(parts) : { [usual]: 'url' };
    return [{ [kind]: server.name, variables }];
  });
}

/** What `x-cloudyard.managed` says of a service, if anything. */
export function managedChoiceOf({ node }: Service): boolean | undefined {
  const { value } = node.at('x-cloudyard');
  return isRecord(value) && 'managed' in value ? /^true$/i.test(String(value.managed)) : undefined;
}
