import type { Engine } from './engine.js';
import { MONGODB } from './mongodb.js';
import { MYSQL } from './mysql.js';
import { POSTGRES } from './postgres.js';
import { REDIS } from './redis.js';

const DATABASES = { postgres: POSTGRES, mysql: MYSQL, mongodb: MONGODB };
const CACHES = { redis: REDIS };

export type DatabaseEngineName = keyof typeof DATABASES;
export type EngineName = DatabaseEngineName | keyof typeof CACHES;

export const ENGINES: Record<EngineName, Engine> = { ...DATABASES, ...CACHES };

export const ENGINE_NAMES = Object.keys(ENGINES) as EngineName[];
export const DATABASE_ENGINE_NAMES = Object.keys(DATABASES) as DatabaseEngineName[];
export const CACHE_ENGINE_NAME = 'redis' satisfies EngineName;

export const isEngineName = (name: string): name is EngineName => Object.hasOwn(ENGINES, name);
export const isDatabaseEngine = (name: string): name is DatabaseEngineName =>
  Object.hasOwn(DATABASES, name);

/** The names of the engines that can do something, for an error that says where it can be had. */
export const enginesThat = (can: (engine: Engine) => boolean): string =>
  ENGINE_NAMES.filter((name) => can(ENGINES[name])).join(' and ');

export const engineOfScheme = (scheme: string): Engine | undefined =>
  Object.values(ENGINES).find(({ urlSchemes }) => urlSchemes.includes(scheme));

/** The workers' setting that lists an engine's shared servers. */
export const sharedServersSettingOf = (engine: string): string =>
  `CLOUDYARD_SHARED_${engine.toUpperCase()}_URLS`;

export const electsItsPrimary = ({ engine }: { engine: EngineName }): boolean =>
  ENGINES[engine].electedBy === 'servers';
