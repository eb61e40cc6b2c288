import { ENGINE_NAMES, ENGINES } from '#engines';
import { imagesByName } from '#platform';
import type { EngineName } from '../replica-set.entity.js';
import type { EngineVersion } from '../tiers/tier.js';

export type CatalogueEntry = EngineVersion & { image: string };

/** In the form of `CLOUDYARD_DATABASE_IMAGES`. */
const BUILT_IN = ENGINE_NAMES.flatMap((engine) =>
  ENGINES[engine].images.map(([version, image]) => `${engine}:${version}=${image}`),
);

/**
 * @param added entries such as `engine:version=image`. Each replaces a built-in one of its version.
 */
export function catalogueOf(added: string[]): CatalogueEntry[] {
  return imagesByName([...BUILT_IN, ...added]).map(([name, image]) => {
    const [engine, version] = name.split(':') as [EngineName, string];
    const { product, extensions } = ENGINES[engine];
    return { engine, version, image, product, extensions: extensions?.[image] };
  });
}

/** The ports of the containers beside a server, inside their VPC. */
export const PORTS = { pooler: 6432, exporter: 9100 };
