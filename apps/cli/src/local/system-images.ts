import { randomUUID } from 'node:crypto';
import { createReadStream, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type Docker from 'dockerode';
import { connectDocker, failureIn, RECIPE_LABEL, SYSTEM_IMAGE_PREFIX } from '#drivers';
import { BootError, messageOf, MINUTE_MS } from '#platform';
import { readCliScript } from '../scripts.js';
import { digestOf } from './digest.js';
import { lastLines } from './programs.js';
import {
  cachedFilesystemOf,
  fetchFilesystem,
  IMAGES_FOLDER,
  packagesOf,
  releaseOf,
} from './root-filesystem.js';
import { logProgress } from './progress-log.js';

const PULL_TIMEOUT_MS = 3 * MINUTE_MS;
const PATH = '/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin';

interface Options {
  force?: boolean;
  quiet?: boolean;
}

export const systemImageNames = (): string[] =>
  readdirSync(IMAGES_FOLDER).filter((name) => existsSync(join(IMAGES_FOLDER, name, 'packages')));

const setupOf = (name: string) =>
  ['setup.sh', join(name, 'setup.sh')]
    .map((script) => readFileSync(join(IMAGES_FOLDER, script), 'utf8'))
    .join('\n');

const recipeOf = (name: string) =>
  digestOf([releaseOf(name), ...packagesOf(name), setupOf(name)].join());

export async function hasCurrentImage(dockerHost: string, name: string): Promise<boolean> {
  const reference = [`${SYSTEM_IMAGE_PREFIX}${name}:latest`];
  const filters = { reference, label: [`${RECIPE_LABEL}=${recipeOf(name)}`] };
  return (await (await connectDocker(dockerHost)).listImages({ filters })).length > 0;
}

/** Builds a system image, unless the engine has one that was made from the same recipe. */
export async function ensureImage(dockerHost: string, name: string, options: Options = {}) {
  if (!options.force && (await hasCurrentImage(dockerHost, name))) return;
  const docker = await connectDocker(dockerHost);
  const repo = SYSTEM_IMAGE_PREFIX + name;
  const recipe = recipeOf(name);
  const debian = `debian:${releaseOf(name)}-slim`;

  if (!options.quiet) logProgress(`Building the image ${repo}`);
  const isFetched = existsSync(cachedFilesystemOf(name)) && !options.force;
  const pullFailure = isFetched ? 'not tried' : await pullDebian(docker, debian);
  const finish = async (container: Docker.ContainerCreateOptions) => {
    const changes = [`LABEL ${RECIPE_LABEL}=${recipe}`, `ENV PATH=${PATH}`, 'CMD ["start"]'];
    await runAndFlatten(docker, container, { repo, changes });
  };

  if (pullFailure === undefined) {
    const script = `${readCliScript('install-packages.sh')}\n${setupOf(name)}`;
    const Cmd = ['sh', '-ec', script, 'setup', ...packagesOf(name)];
    return finish({ Image: debian, Cmd, HostConfig: { NetworkMode: 'host' } });
  }
  const tar = await fetchFilesystem(name, options).catch((error: unknown) => {
    const first = `${debian} could not be pulled (${pullFailure})`;
    throw new BootError(`${first}, and neither could its packages be fetched. ${messageOf(error)}`);
  });
  const base = `${repo}-base-${randomUUID()}`;
  await importImage(docker, createReadStream(tar), { repo: base });
  try {
    const Cmd = ['/bin/busybox', 'sh', '-ec', setupOf(name)];
    await finish({ Image: base, Cmd, Env: [`PATH=${PATH}`], HostConfig: { NetworkMode: 'none' } });
  } finally {
    await docker.getImage(base).remove();
  }
}

/** Resolves to why the pull failed, if it did. */
async function pullDebian(docker: Docker, debian: string): Promise<string | undefined> {
  const abortSignal = AbortSignal.timeout(PULL_TIMEOUT_MS);
  return docker.createImage({ fromImage: debian, abortSignal }).then(failureIn).catch(messageOf);
}

/**
 * The image is the container's files in one layer, so the files that the set-up deleted take no
 * space.
 */
async function runAndFlatten(docker: Docker, setup: Docker.ContainerCreateOptions, image: object) {
  const container = await docker.createContainer({ ...setup, Tty: true });
  try {
    await container.start();
    const { StatusCode } = (await container.wait()) as { StatusCode: number };
    if (StatusCode !== 0) {
      const output = await container.logs({ stdout: true, stderr: true });
      throw new BootError(`The image's set-up failed:\n${lastLines(output.toString())}`);
    }
    await importImage(docker, await container.export(), image);
  } finally {
    await container.remove({ force: true });
  }
}

async function importImage(docker: Docker, tar: NodeJS.ReadableStream, image: object) {
  const failure = await failureIn(await docker.importImage(tar, image));
  if (failure) throw new BootError(`The engine could not import the image: ${failure}`);
}
