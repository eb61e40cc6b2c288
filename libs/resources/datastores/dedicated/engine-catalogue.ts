import { imagesByName } from '#platform';
import type { EngineName } from '../replica-set.entity.js';
import type { Offer } from '../tier.js';

export type Entry = Offer & { image: string };

const PRODUCTS = { postgres: 'PostgreSQL', mysql: 'MariaDB', redis: 'Redis' };

/** As the setting is written. The system images come first, and so are the defaults. */
const BUILT_IN = [
  ...[
    'postgres:15=cloudyard/postgres',
    'mysql:10.11=cloudyard/mariadb',
    'redis:7.0=cloudyard/redis',
  ],
  ...['14', '16', '17'].map((version) => `postgres:${version}=postgres:${version}`),
  ...['11.4'].map((version) => `mysql:${version}=mariadb:${version}`),
  ...['7.2', '7.4'].map((version) => `redis:${version}=redis:${version}`),
];

/** @param added `engine:version=image`. One for a version that is built in takes its place. */
export function catalogueOf(added: string[]): Entry[] {
  return imagesByName([...BUILT_IN, ...added]).map(([name, image]) => {
    const [engine, version] = name.split(':') as [EngineName, string];
    return { engine, version, image, product: PRODUCTS[engine] };
  });
}

export const OWNER = 'cloud_user';

/** Where each listens inside its VPC. */
export const PORTS = { postgres: 5432, mysql: 3306, redis: 6379, pooler: 6432, exporter: 9100 };
