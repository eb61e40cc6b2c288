import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { digestOf } from './digest.js';
import { ensurePrograms, installPackages } from './packages.js';
import { run } from './programs.js';
import { logProgress } from './progress-log.js';

const PROJECT = fileURLToPath(new URL('../../../../../', import.meta.url));
export const IMAGES_FOLDER = join(PROJECT, 'images');
const CACHE = join(PROJECT, 'node_modules/.cache/cloudyard');
const KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg';

/** The code name of the Debian release that an image is made from. */
export const releaseOf = (image: string): string =>
  readFileSync(join(IMAGES_FOLDER, image, 'release'), 'utf8').trim();

export const packagesOf = (image: string): string[] =>
  ['packages', join(image, 'packages')]
    .flatMap((list) => readFileSync(join(IMAGES_FOLDER, list), 'utf8').split('\n'))
    .map((line) => line.replace(/#.*/, '').trim())
    .filter(Boolean);

export const cachedFilesystemOf = (image: string): string =>
  join(
    CACHE,
    `${basename(image)}-${digestOf([releaseOf(image), ...packagesOf(image)].join())}.tar`,
  );

/**
 * Unpacks an image's packages into a tar file. This needs a package mirror, but no Docker engine.
 */
export async function fetchFilesystem(image: string, { force = false, quiet = false } = {}) {
  const tar = cachedFilesystemOf(image);
  if (existsSync(tar) && !force) return tar;
  await ensurePrograms({ mmdebstrap: 'mmdebstrap' });
  if (!existsSync(KEYRING)) await installPackages(['debian-archive-keyring']);

  if (!quiet) logProgress(`Fetching the Debian packages of the ${image} image`);
  mkdirSync(CACHE, { recursive: true });
  const partial = `${tar}.${process.pid}.partial`;
  await run([
    'mmdebstrap',
    '--variant=extract',
    '--format=tar',
    `--include=${packagesOf(image).join()}`,
    `--keyring=${KEYRING}`,
    releaseOf(image),
    partial,
    ...(await debianMirror()),
  ]);
  renameSync(partial, tar);
  return tar;
}

/** The mirror that this system uses, if it is Debian. Otherwise mmdebstrap has a default. */
async function debianMirror(): Promise<string[]> {
  const mirrors = await run([
    'apt-get',
    'indextargets',
    '--format',
    '$(REPO_URI)',
    'Label: Debian',
  ]);
  return mirrors.split('\n').filter(Boolean).slice(0, 1);
}
