import { imagesByName } from '#platform';
import type { EngineName } from '../replica-set.entity.js';
import type { EngineVersion } from '../tiers/tier.js';

export type CatalogueEntry = EngineVersion & { image: string };

const PRODUCTS = { postgres: 'PostgreSQL', mysql: 'MariaDB', redis: 'Redis' };

/**
 * In the form of `CLOUDYARD_DATABASE_IMAGES`. The system images come first, and so are the
 * defaults.
 */
const BUILT_IN = [
  'postgres:15=cloudyard/postgres',
  'mysql:10.11=cloudyard/mariadb',
  'redis:7.0=cloudyard/redis',
  'postgres:14=postgres:14',
  'postgres:16=postgres:16',
  'postgres:17=postgres:17',
  'mysql:11.4=mariadb:11.4',
  'redis:7.2=redis:7.2',
  'redis:7.4=redis:7.4',
];

/**
 * @param added entries such as `engine:version=image`. Each replaces a built-in one of its version.
 */
export function catalogueOf(added: string[]): CatalogueEntry[] {
  return imagesByName([...BUILT_IN, ...added]).map(([name, image]) => {
    const [engine, version] = name.split(':') as [EngineName, string];
    return { engine, version, image, product: PRODUCTS[engine] };
  });
}

/** The user that a tenant logs in as, and that owns the database. */
export const TENANT_USER = 'cloud_user';

/** The port that each kind of container listens on inside its VPC. */
export const PORTS = { postgres: 5432, mysql: 3306, redis: 6379, pooler: 6432, exporter: 9100 };
