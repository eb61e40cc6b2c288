import { imagesByName, invalidField, quote } from '#platform';
import type { Settings } from '#platform';
import type { EngineName } from './cluster.entity.js';

export interface Release {
  engine: string;
  version: string;
  image: string;
}

/** In the format of `CLOUDYARD_CLUSTER_IMAGES`. Swarm's version is the one in Debian 12. */
const BUILT_IN = [
  'kubernetes:1.32=rancher/k3s:v1.32.9-k3s1',
  'kubernetes:1.33=rancher/k3s:v1.33.5-k3s1',
  'kubernetes:1.34=rancher/k3s:v1.34.1-k3s1',
  'swarm:20.10=cloudyard/swarm',
];

const partsOf = (version: string) => version.split('.').map(Number);
const compareVersions = (a: string, b: string): number =>
  a.localeCompare(b, 'en', { numeric: true });

export const latestOf = (first: string, ...others: string[]): string =>
  others.reduce(
    (latest, version) => (compareVersions(version, latest) >= 0 ? version : latest),
    first,
  );

/** Oldest first. A configured release replaces a built-in one of the same name. */
export function releasesOf({ CLOUDYARD_CLUSTER_IMAGES: added }: Settings): Release[] {
  return imagesByName([...BUILT_IN, ...added])
    .map(([name, image]) => {
      const colon = name.indexOf(':');
      return { engine: name.slice(0, colon), version: name.slice(colon + 1), image };
    })
    .sort((a, b) => a.engine.localeCompare(b.engine) || compareVersions(a.version, b.version));
}

/**
 * Whether a node's reported version, such as `1.34.1+k3s1`, belongs to a release such as `1.34`.
 */
export const isVersionOf = (release: string, reported: string): boolean =>
  reported.startsWith(release) && !/^\d/.test(reported.slice(release.length));

/**
 * Finds a release by its version, or by the full version in its image's tag. By default it is the
 * newest.
 */
export function resolveVersion(releases: Release[], engine: EngineName, given?: string): string {
  const own = releases.filter((release) => release.engine === engine);
  const wanted = given?.replace(/^v/i, '');
  const found =
    wanted === undefined
      ? own.at(-1)
      : (own.findLast(({ version }) => version === wanted) ??
        own.find(({ image }) => image.includes(`:v${wanted}-`)));
  if (found) return found.version;
  const known = own.map(({ version }) => version).join(', ');
  const refused = given === undefined ? '' : `, not ${quote(given)}`;
  const fault = `must be one of ${known} for ${engine}${refused}. An operator adds others with CLOUDYARD_CLUSTER_IMAGES`;
  throw invalidField('version', fault);
}

export function assertNextVersion(from: string, to: string): void {
  const [major = 0, minor = 0] = partsOf(from);
  const [newMajor = 0, newMinor = 0] = partsOf(to);
  if (compareVersions(to, from) <= 0) throw invalidField('version', `must be higher than ${from}`);
  const next = newMajor === major ? minor + 1 : 0;
  if (newMinor <= next) return;
  throw invalidField('version', `would skip a minor version. Upgrade to ${newMajor}.${next} first`);
}
