import {
  buildSystemImage,
  connectDocker,
  RECIPE_LABEL,
  recipeDigestOf,
  recipeOf,
  SYSTEM_IMAGE_PREFIX,
  systemImageNames,
} from '#drivers';
import { BootError, messageOf } from '#platform';
import { logProgress } from './progress-log.js';
import { ensureFetchTools } from './root-filesystem.js';

export { systemImageNames };

/** An outdated image was built from another recipe than this release has. */
export type ImageState = 'current' | 'outdated' | 'missing';

/** The names of the system images, by their state in an engine. */
export async function systemImagesIn(dockerHost: string): Promise<Record<ImageState, string[]>> {
  const filters = { reference: [`${SYSTEM_IMAGE_PREFIX}*:latest`] };
  const images = await (await connectDocker(dockerHost)).listImages({ filters });
  const names: Record<ImageState, string[]> = { current: [], outdated: [], missing: [] };
  for (const name of systemImageNames()) {
    const tag = `${SYSTEM_IMAGE_PREFIX}${name}:latest`;
    const image = images.find(({ RepoTags }) => RepoTags?.includes(tag));
    // Docker answers null for an image without labels.
    const labels = image?.Labels as Partial<Record<string, string>> | null | undefined;
    const isCurrent = labels?.[RECIPE_LABEL] === recipeDigestOf(recipeOf(name));
    if (image) names[isCurrent ? 'current' : 'outdated'].push(name);
    else names.missing.push(name);
  }
  return names;
}

/** Builds a system image, unless the engine has one that was made from the same recipe. */
export async function ensureImage(dockerHost: string, name: string, { force = false } = {}) {
  if (!force && (await systemImagesIn(dockerHost)).current.includes(name)) return;
  const image = SYSTEM_IMAGE_PREFIX + name;
  logProgress(`Building the image ${image}`);
  const docker = await connectDocker(dockerHost);
  await buildSystemImage(docker, recipeOf(name), { force, beforeFetch: ensureFetchTools }).catch(
    (cause: unknown) => {
      throw new BootError(`The image ${image} could not be built. ${messageOf(cause)}`, { cause });
    },
  );
}
