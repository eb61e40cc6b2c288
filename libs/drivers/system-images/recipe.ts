import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROJECT_FOLDER = fileURLToPath(new URL('../../../../', import.meta.url));
const IMAGES_FOLDER = join(PROJECT_FOLDER, 'images');
const DOWNLOADS_FILE = /^downloads\.(\w+)$/;

/** An image cannot be built. The message says why, for the operator. */
export class BuildFailed extends Error {}

/** What a system image is built from: its folder in `images/`, and the files that all share. */
export interface Recipe {
  name: string;
  /** The code name of a Debian release. */
  release: string;
  packages: string[];
  /** The conda packages that the set-up finds in `/downloads`, each as `PATH#SHA-256`, by architecture. */
  downloads: Map<string, string[]>;
  setup: string;
}

const read = (path: string) => readFileSync(join(IMAGES_FOLDER, path), 'utf8');

const linesOf = (path: string) =>
  read(path)
    .split('\n')
    .map((line) => line.replace(/(^|\s)#.*/, '').trim())
    .filter(Boolean);

export const systemImageNames = (): string[] =>
  readdirSync(IMAGES_FOLDER).filter((name) => existsSync(join(IMAGES_FOLDER, name, 'packages')));

export function recipeOf(name: string): Recipe {
  const downloads = new Map<string, string[]>();
  for (const file of readdirSync(join(IMAGES_FOLDER, name)).sort()) {
    const architecture = DOWNLOADS_FILE.exec(file)?.[1];
    if (architecture) downloads.set(architecture, linesOf(join(name, file)));
  }
  return {
    name,
    release: read(join(name, 'release')).trim(),
    packages: [...linesOf('packages'), ...linesOf(join(name, 'packages'))],
    downloads,
    setup: [read('setup.sh'), read(join(name, 'setup.sh'))].join('\n'),
  };
}

export function downloadsFor({ name, downloads }: Recipe, architecture: string): string[] {
  const files = downloads.size === 0 ? [] : downloads.get(architecture);
  if (files) return files;
  throw new BuildFailed(
    `The image exists only for ${[...downloads.keys()].join(' and ')} hosts, since images/${name} has no file downloads.${architecture}.`,
  );
}

const inputsOf = ({ release, packages, downloads }: Recipe) => [
  release,
  ...packages,
  ...[...downloads.values()].flat(),
];

const digestOf = (parts: string[]) =>
  createHash('sha256').update(parts.join()).digest('hex').slice(0, 16);

/** A digest of what is fetched for an image. */
export const inputsDigestOf = (recipe: Recipe): string => digestOf(inputsOf(recipe));

/** Built images carry this digest, so a change to how it is computed rebuilds them all. */
export const recipeDigestOf = (recipe: Recipe): string =>
  digestOf([...inputsOf(recipe), recipe.setup]);
