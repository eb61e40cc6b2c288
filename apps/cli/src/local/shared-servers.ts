import { existsSync } from 'node:fs';
import { totalmem } from 'node:os';
import { publicHostOf } from '#platform';
import type { WorkerSettings } from '#platform';
import { Daemon } from './daemon.js';
import type { DataFolder } from './data-folder.js';
import { ensurePrograms } from './packages.js';
import { firstFreePort } from './ports.js';
import { Postgres, postgresUrlOf } from './postgres.js';
import { systemPostgreses } from './postgres-programs.js';
import { logProgress } from './progress-log.js';
import { ping, redisUrlOf } from './redis.js';

const LOOPBACK = '127.0.0.1';
/**
 * With this limit each of 500 databases can have a connection while a tenth of the connections stay
 * free.
 */
const MAX_CONNECTIONS = 620;
/**
 * These are reserved for workers, so that tenants who use up all other connections can still be
 * stopped or deleted.
 */
const RESERVED_CONNECTIONS = 50;
/**
 * This is four times the default, so that one tenant's large migration or snapshot has enough
 * locks.
 */
const LOCKS_PER_CONNECTION = 256;
/**
 * Workers hold each cache to a lower limit, but replies can outgrow the machine's memory before a
 * worker sees them.
 */
const REDIS_CLIENT_LIMITS = [
  'maxmemory-clients 50%',
  'client-output-buffer-limit normal 600mb 0 0',
];
const REDIS_PART_OF_MEMORY = 0.25;
const ADMIN_ONLY_ON_LOOPBACK = `host all cloudyard ${LOOPBACK}/32 scram-sha-256
host all cloudyard all reject
host all all all scram-sha-256
`;

interface Kind {
  name: string;
  firstPort: number;
  urlOf(password: string, port: number): string;
}

const POSTGRES: Kind = { name: 'shared-postgres', firstPort: 15_432, urlOf: postgresUrlOf };
const REDIS: Kind = { name: 'shared-redis', firstPort: 16_379, urlOf: redisUrlOf };

export interface LocalSharedServer {
  /** The URL with the admin's login. */
  url: string;
  /** The same URL with Cloudyard's options, as the setting lists it. */
  listing: string;
  start(): Promise<void>;
  stop(): Promise<void>;
}

export async function startSharedPostgres(data: DataFolder, settings?: WorkerSettings) {
  const { name } = POSTGRES;
  const { port, addresses, ...urls } = await addressOf(data, POSTGRES, settings);
  const postgres = await Postgres.start(data, {
    title: 'The shared Postgres',
    name,
    port,
    access: ADMIN_ONLY_ON_LOOPBACK,
    settings: {
      listen_addresses: addresses.join(','),
      max_connections: MAX_CONNECTIONS,
      superuser_reserved_connections: RESERVED_CONNECTIONS,
      max_locks_per_transaction: LOCKS_PER_CONNECTION,
    },
  });
  if ((await systemPostgreses()).length === 0) {
    logProgress('PostgreSQL is not installed, so snapshots of shared databases may fail');
  }
  return sharedServerOf(postgres, urls);
}

/** This Redis persists nothing. Workers recreate its users when it starts. */
export async function startSharedRedis(data: DataFolder, settings?: WorkerSettings) {
  const { name } = REDIS;
  await ensurePrograms({ 'redis-server': 'redis-server' });
  const { port, addresses, ...urls } = await addressOf(data, REDIS, settings);
  const password = data.secret(`${name}-password`);
  const lines = [
    `bind ${addresses.join(' ')}`,
    `port ${port}`,
    `requirepass ${password}`,
    'save ""',
    `maxmemory ${Math.round(totalmem() * REDIS_PART_OF_MEMORY)}`,
    'maxmemory-policy noeviction',
    ...REDIS_CLIENT_LIMITS,
  ];
  const config = data.writeSecret(`${name}.conf`, `${lines.join('\n')}\n`);
  const redis = new Daemon('The shared Redis', data.log(name), {
    command: ['redis-server', config, '--dir', data.path],
    probe: () => ping(urls.url, 0),
  });
  await redis.start();
  return sharedServerOf(redis, urls);
}

/** A server's listing follows from the data folder, so it is known while the server is down. */
const listingOf = (kind: Kind) => async (data: DataFolder, settings?: WorkerSettings) =>
  (await addressOf(data, kind, settings)).listing;

/** Whether a setting's value is the listing of a server that runs from a data folder. */
export const isLocalListing = (listing: string): boolean =>
  /^\S+@127\.0\.0\.1:\d+(\/postgres)?\?name=local&public=[^\s,]+$/.test(listing);

export const SHARED_SERVERS = [
  {
    setting: 'CLOUDYARD_SHARED_POSTGRES_URLS',
    title: 'Postgres',
    provides: 'databases',
    start: startSharedPostgres,
    listingOf: listingOf(POSTGRES),
  },
  {
    setting: 'CLOUDYARD_SHARED_REDIS_URLS',
    title: 'Redis',
    provides: 'caches',
    start: startSharedRedis,
    listingOf: listingOf(REDIS),
  },
];

const sharedServerOf = (
  daemon: Daemon,
  urls: { url: string; listing: string },
): LocalSharedServer => ({
  ...urls,
  start: () => daemon.start(),
  stop: () => daemon.stop(),
});

/** The port is in every connection string, so it is chosen once and then kept. */
async function addressOf(data: DataFolder, kind: Kind, settings?: WorkerSettings) {
  const address = settings?.CLOUDYARD_PUBLISH_ADDRESS ?? LOOPBACK;
  const portFile = `${kind.name}-port`;
  // The control plane must start even while the publish address is not up.
  if (!existsSync(data.file('secrets', portFile))) {
    data.writeSecret(portFile, `${await firstFreePort(address, kind.firstPort)}`);
  }
  const port = Number(data.secret(portFile));
  const url = kind.urlOf(data.secret(`${kind.name}-password`), port);
  const publicHost = settings ? publicHostOf(settings, address) : address;
  return {
    port,
    addresses: address === '0.0.0.0' ? [address] : [...new Set([LOOPBACK, address])],
    url,
    listing: `${url}?name=local&public=${publicHost}:${port}`,
  };
}
