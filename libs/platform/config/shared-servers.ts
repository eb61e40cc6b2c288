import { z } from 'zod';

const DEFAULT_CAPACITY = 500;
const OWN_OPTIONS = ['name', 'capacity', 'public'];

/** One entry of a setting such as `CLOUDYARD_SHARED_POSTGRES_URLS`. */
export interface SharedServerSetting {
  /** The URL with the admin's login, and without Cloudyard's own options. */
  url: string;
  /** The server's stable name, so that its address may change. */
  name: string;
  /** How many databases or caches the server may hold. */
  capacity: number;
  /** The address that tenants are told to connect to. */
  host: string;
  port: number;
}

function parse(text: string, defaultPort: number): SharedServerSetting | undefined {
  const url = URL.parse(text);
  if (!url?.hostname) return undefined;
  const [name, capacity, address] = OWN_OPTIONS.map((it) => url.searchParams.get(it) ?? undefined);
  const published = URL.parse(`tcp://${address ?? url.host}`);
  if (!published?.hostname || !/^\d{1,6}$/.test(capacity ?? '0')) return undefined;
  for (const option of OWN_OPTIONS) url.searchParams.delete(option);
  // Other options are refused. An option such as `user` would still apply when a tenant's login
  // replaces the admin's.
  if ([...url.searchParams.keys()].some((option) => !/^(ssl|tls)/.test(option))) return undefined;
  url.port ||= `${defaultPort}`;
  return {
    url: url.href,
    name: name || url.host,
    capacity: Number(capacity ?? DEFAULT_CAPACITY),
    host: published.hostname.replace(/^\[|\]$/g, ''),
    port: Number(published.port || url.port),
  };
}

export const sharedServers = (scheme: RegExp, defaultPort: number, example: string) =>
  z.array(z.string()).transform((texts, faults) => {
    const servers = texts.flatMap((text) => (scheme.test(text) && parse(text, defaultPort)) || []);
    if (servers.length < texts.length) {
      faults.addIssue(
        `must be URLs separated by commas, such as ${example}?capacity=200, with no options but ${OWN_OPTIONS.join(', ')} and those of SSL`,
      );
    } else if (new Set(servers.map(({ name }) => name)).size < servers.length) {
      faults.addIssue('lists a server, or a name, twice');
    }
    return servers;
  });

type SharedServerSettings = Record<
  `CLOUDYARD_SHARED_${'POSTGRES' | 'REDIS' | 'MONGODB'}_URLS`,
  SharedServerSetting[]
>;

/** The shared servers of every engine. */
export const sharedServersIn = (settings: SharedServerSettings): SharedServerSetting[] => [
  ...settings.CLOUDYARD_SHARED_POSTGRES_URLS,
  ...settings.CLOUDYARD_SHARED_REDIS_URLS,
  ...settings.CLOUDYARD_SHARED_MONGODB_URLS,
];
