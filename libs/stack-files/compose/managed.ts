// Puts a managed database or cache in the place of a service, and points the others at it.
import { isRecord } from '#text';
import type { Resource } from './compose-file.js';
import type { Service } from './service.js';

const ENGINES = {
  postgres: /^postgres(ql)?$/,
  mysql: /^(mysql|mariadb)$/,
  redis: /^(redis|valkey)$/,
};
export type Engine = keyof typeof ENGINES;

/** The variables by which each engine's official image is given a part of its login. */
const LOGIN_PARTS = {
  password: { own: /_PASSWORD$/, others: /PASS|PWD/i, usual: [] },
  user: { own: /_USER$/, others: /USER/i, usual: ['postgres', 'root'] },
  name: { own: /_(DB|DATABASE)$/, others: /(DB|DATABASE)_?(NAME)?$/i, usual: ['postgres'] },
};

export function engineOf({ fields: { image } }: Service): Engine | undefined {
  const name = typeof image === 'string' && /([^/:@]+)(?::[^/]*)?$/.exec(image.slice(0, 256))?.[1];
  return (Object.keys(ENGINES) as Engine[]).find((engine) => name && ENGINES[engine].test(name));
}

export function managedResourceOf({ name, node }: Service, engine: Engine): Resource {
  const kind = engine === 'redis' ? 'cache' : 'database';
  node.ignore(
    `is a managed ${kind}, which has its own version, storage and login, and takes none of this service's keys`,
  );
  for (const mount of node.at('volumes').items()) {
    if (!JSON.stringify(mount.value).includes('/docker-entrypoint-initdb.d')) continue;
    mount.unsupported(`is not run by a managed ${kind}. Run it as a release command`);
  }
  const fields = engine === 'redis' ? { kind: 'Cache', name } : { kind: 'Database', name, engine };
  return { fields, node };
}

/** Which part of `managed`'s login a variable of another service holds, if any. */
function partOf(managed: Service, client: Service, name: string, value: string) {
  const url = /^([\w+:]+):\/\/(?:[^/]*@)?([^/:?]+)/.exec(value.slice(0, 2000));
  if (url?.[2]?.toLowerCase() === managed.name.toLowerCase()) {
    if (/^(postgres(ql)?|mysql|redis)$/.test(url[1] ?? '')) return 'url';
    const node = client.node.at('environment');
    node.unsupported(`has ${name}, a URL of a form that a managed ${managed.name} does not give`);
    return undefined;
  }
  const parts = Object.entries(LOGIN_PARTS).filter(([, { own, others, usual }]) => {
    const given = [...managed.env].flatMap(([key, it]) => (own.test(key) ? [it] : []));
    return (
      others.test(name) &&
      [...given, ...(engineOf(managed) === 'redis' ? [] : usual)].includes(value)
    );
  });
  return parts[0]?.[0];
}

/**
 * The `uses` of a service. The variables that held the old login are taken out of its `env`, since
 * the binding sets them.
 */
export function bindingsOf(client: Service, managed: Map<Service, Engine>): object[] {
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
    const usual = engine === 'redis' ? 'REDIS_URL' : 'DATABASE_URL';
    if (parts.length === 0) {
      client.node.ignore(
        `has no variable with the login of ${server.name}, and must read ${usual}`,
      );
    }
    const variables = parts.length > 0 ? Object.fromEntries(parts) : { [usual]: 'url' };
    return [{ [engine === 'redis' ? 'cache' : 'database']: server.name, variables }];
  });
}

/** What `x-cloudyard.managed` says of a service, if anything. */
export function managedChoiceOf({ node }: Service): boolean | undefined {
  const { value } = node.at('x-cloudyard');
  return isRecord(value) && 'managed' in value ? /^true$/i.test(String(value.managed)) : undefined;
}
