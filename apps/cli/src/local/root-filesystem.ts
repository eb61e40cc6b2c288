import { existsSync } from 'node:fs';
import { DEBIAN_KEYRING, fetchRootFilesystem, filesystemPathOf, recipeOf } from '#drivers';
import { ensurePrograms, installPackages } from './packages.js';
import { logProgress } from './progress-log.js';

export const cachedFilesystemOf = (image: string): string => filesystemPathOf(recipeOf(image));

/** Installs what fetches an image's packages. A worker uses these too, but installs nothing. */
export async function ensureFetchTools(): Promise<void> {
  await ensurePrograms({ mmdebstrap: 'mmdebstrap' });
  if (!existsSync(DEBIAN_KEYRING)) await installPackages(['debian-archive-keyring']);
}

/** Fetches an image's packages, so that a later build needs no network. Resolves to their tar file. */
export async function fetchFilesystem(image: string): Promise<string> {
  const tar = cachedFilesystemOf(image);
  if (existsSync(tar)) return tar;
  await ensureFetchTools();
  logProgress(`Fetching the packages of the ${image} image`);
  await fetchRootFilesystem(recipeOf(image));
  return tar;
}
