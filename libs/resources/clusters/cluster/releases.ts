import { imagesByName, invalidField, quote } from '#platform';
import type { Settings } from '#platform';
import type { EngineName } from './cluster.entity.js';

export interface Release {
  engine: string;
  version: string;
  image: string;
}

/** As the setting is written. Swarm's is the version that Debian 12 has. */
const BUILT_IN = [
  'kubernetes:1.32=rancher/k3s:v1.32.9-k3s1',
  'kubernetes:1.33=rancher/k3s:v1.33.5-k3s1',
  'kubernetes:1.34=rancher/k3s:v1.34.1-k3s1',
  'swarm:20.10=cloudyard/swarm',
];

const partsOf = (version: string) => version.split('.').map(Number);
const compareVersions = (a: string, b: string): number =>
  a.localeCompare(b, 'en', { numeric: true });

export const latestOf = (versions: string[]): string =>
  versions.toSorted(compareVersions).at(-1) ?? '';

/** Oldest first. An added one with the name of a built-in one takes its place. */
export function releasesOf({ CLOUDYARD_CLUSTER_IMAGES: added }: Settings): Release[] {
  return imagesByName([...BUILT_IN, ...added])
    .map(([name, image]) => {
      const [engine = '', version = ''] = name.split(':');
      return { engine, version, image };
    })
    .sort((a, b) => a.engine.localeCompare(b.engine) || compareVersions(a.version, b.version));
}

/** Whether `1.34.1+k3s1` is what `1.34` promises. */
export const isVersionOf = (promised: string, held: string): boolean =>
  held.startsWith(promised) && !/^\d/.test(held.slice(promised.length));

/** The newest, if none is given. A release also goes by the whole version in its image's tag. */
export function versionNamed(releases: Release[], engine: EngineName, given?: string): string {
  const own = releases.filter((release) => release.engine === engine);
  const wanted = given?.replace(/^v/i, '');
  const found =
    own.findLast(({ version }) => version === (wanted ?? version)) ??
    own.find(({ image }) => image.includes(`:v${wanted ?? ''}-`));
  if (found) return found.version;
  const known = own.map(({ version }) => version).join(', ');
  const fault = `must be one of ${known} for ${engine}, not ${quote(given ?? '')}. An operator adds others with CLOUDYARD_CLUSTER_IMAGES`;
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
