import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { engineNameOf, onHost, Outage } from '#platform';
import { BAD_REQUEST, NOT_FOUND, DockerError, ignoreStatus } from './docker-errors.js';
import { get } from './connect.js';
import { Engine } from './engine.js';
import type { Request } from './engine.js';
import { failureIn } from './streams.js';
import { systemImageNames } from '../system-images/recipe.js';

/**
 * System images are built from `images/` and never pulled, because we own this name in no registry.
 */
export const SYSTEM_IMAGE_PREFIX = 'cloudyard/';
/** A label with the digest of what a system image was built from. */
export const RECIPE_LABEL = 'cloudyard.recipe';
export const TOOLBOX_IMAGE = `${SYSTEM_IMAGE_PREFIX}toolbox`;

export class ImageUnavailable extends Error {}

export interface RegistryLogin {
  username: string;
  password: string;
}

/** An image's name without its tag or digest, in the short form that the engine lists. */
export const repositoryOf = (image: string): string =>
  image
    .replace(/@.*$/, '')
    .replace(/:[^:/]*$/, '')
    .replace(/^(index\.)?docker\.io\//, '')
    .replace(/^library\/(?=[^/]+$)/, '');

/** Returns null for an image that is named by its digest. */
export const tagOf = (image: string): string | null =>
  image.includes('@') ? null : (/:([^:/]*)$/.exec(image)?.[1] ?? 'latest');

/** The name of the system image that `image` refers to, if there is a recipe to build it from. */
const buildableImageOf = (image: string): string | undefined =>
  systemImageNames()
    .map((name) => SYSTEM_IMAGE_PREFIX + name)
    .find((name) => name === repositoryOf(image) && tagOf(image) === 'latest');

export const isBuildable = (image: string): boolean => buildableImageOf(image) !== undefined;

/** A system image is built when work first needs it, by separate background work. */
export abstract class BuildQueue {
  /** Requests the image for the current host, and rejects with `Pending`. */
  abstract waitFor(image: string): Promise<never>;
}

/** A pull can take as long as the registry likes, so it runs as separate background work. */
export abstract class PullQueue {
  /**
   * Requests a pull onto the current host, and rejects with `Pending` until the pull has ended.
   * Resolves only if the pull failed, to the reason.
   */
  abstract waitFor(image: string): Promise<string>;
}

@Injectable()
export class Images {
  constructor(
    private readonly engine: Engine,
    private readonly pulls: PullQueue,
    private readonly builds: BuildQueue,
  ) {}

  /**
   * Matches by name only. Docker would also match a prefix of an id, which says nothing about the
   * image's source.
   */
  async has(image: string): Promise<boolean> {
    const found = await this.engine
      .read((docker) => docker.getImage(engineNameOf(image)).inspect())
      .catch(ignoreStatus(BAD_REQUEST, NOT_FOUND));
    const names = [found?.RepoTags ?? [], found?.RepoDigests ?? []].flat();
    return names.some((name) => repositoryOf(name) === repositoryOf(image));
  }

  /**
   * Ensures a system image. Rejects with `Pending` while the image is being built, so the work that
   * needs it waits and reports why. An image from an earlier release's recipe is used as it is.
   */
  async assertPresent(image: string): Promise<void> {
    if (await this.has(image)) return;
    const buildable = buildableImageOf(image);
    if (buildable) return this.builds.waitFor(buildable);
    throw new Outage(`The host lacks the image ${image}. An operator loads it with "docker load".`);
  }

  /**
   * Ensures an image that an operator has configured. It waits for a pull if need be, but never
   * pulls a system image.
   */
  async ensure(image: string): Promise<void> {
    if (image.startsWith(SYSTEM_IMAGE_PREFIX)) return this.assertPresent(image);
    if (!(await this.has(image))) throw new ImageUnavailable(await this.pulls.waitFor(image));
  }

  /** The build time of each system image on the host, in seconds since the epoch. */
  async systemImages(): Promise<Map<string, number>> {
    const filters = { reference: [`${SYSTEM_IMAGE_PREFIX}*:latest`], label: [RECIPE_LABEL] };
    const found = await this.engine.read((docker, options) =>
      docker.listImages({ ...options, filters }),
    );
    return new Map(
      found.flatMap(({ RepoTags, Created }) =>
        (RepoTags ?? [])
          .filter((tag) => tag.startsWith(SYSTEM_IMAGE_PREFIX))
          .map((tag) => [tag, Created] as const),
      ),
    );
  }

  async architecture(): Promise<string> {
    return (await this.engine.read((docker) => docker.version())).Arch;
  }

  /** Copies an image from another host, streaming it through this worker. */
  async copyFrom(sourceId: string, image: string): Promise<void> {
    const query = { options: { names: image }, isStream: true };
    const tar = (await onHost(sourceId, () =>
      this.engine.stream((docker, options) => get(docker, '/images/get', { ...options, ...query })),
    )) as Readable;
    try {
      const progress = await this.engine.stream((docker, options) =>
        docker.loadImage(tar, options),
      );
      const failure = await failureIn(progress);
      if (failure) throw new Error(`The image ${image} could not be copied: ${failure}`);
    } finally {
      tar.destroy();
    }
  }

  /** Resolves to Docker's error message if the image cannot be pulled. */
  async pull(image: string, login?: RegistryLogin, signal?: AbortSignal) {
    // Without a tag, Docker would pull every tag.
    const fromImage = /[:@][^/]*$/.test(image) ? image : `${image}:latest`;
    const request: Request<unknown> = async (docker, options) => {
      const query = { ...options, authconfig: login };
      // Docker serves a digest that it already has without asking the registry, so access is
      // checked here.
      if (image.includes('@')) await get(docker, `/distribution/${image}/json`, query);
      return docker.createImage({ ...query, fromImage });
    };
    const failure = await this.engine.stream(request, signal).then(failureIn, (error: unknown) => {
      if (error instanceof DockerError) return error.message;
      throw error;
    });
    // An engine that is shutting down also fails its pulls. The ping then throws, so the image is
    // not blamed.
    if (failure) await this.engine.ping();
    return failure ?? ((await this.has(image)) ? undefined : 'the pull ended without the image');
  }
}
