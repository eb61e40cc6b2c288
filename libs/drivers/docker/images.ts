import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { onHost, Outage } from '#platform';
import { BAD_REQUEST, NOT_FOUND, Refusal, unless } from './answers.js';
import { get } from './connect.js';
import { Engine } from './engine.js';
import type { Request } from './engine.js';
import { failureIn } from './streams.js';

/** System images are built from `images/`, and never pulled: the name is not ours in any registry. */
export const SYSTEM_IMAGE_PREFIX = 'cloudyard/';
/** Tells what a system image was built from. */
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

/** Null for an image that is named by its digest. */
export const tagOf = (image: string): string | null =>
  image.includes('@') ? null : (/:([^:/]*)$/.exec(image)?.[1] ?? 'latest');

/** A pull lasts as long as a registry likes, so it is work of its own. */
export abstract class PullQueue {
  /**
   * Has the image pulled onto the current host, and rejects with `Pending` until that has ended.
   * Resolves only if it has failed, to why.
   */
  abstract waitFor(image: string): Promise<string>;
}

@Injectable()
export class Images {
  constructor(
    private readonly engine: Engine,
    private readonly pulls: PullQueue,
  ) {}

  /** By name only. The engine would also match a part of an id, which says nothing of its source. */
  async has(image: string): Promise<boolean> {
    const found = await this.engine
      .read((docker) => docker.getImage(image).inspect())
      .catch(unless(BAD_REQUEST, NOT_FOUND));
    const names = [found?.RepoTags ?? [], found?.RepoDigests ?? []].flat();
    return names.some((name) => repositoryOf(name) === repositoryOf(image));
  }

  /** What needs a system image waits for it, and says so. */
  async assertPresent(image: string): Promise<void> {
    if (await this.has(image)) return;
    throw new Outage(
      `The host lacks the image ${image}. An operator builds it with "npm run images".`,
    );
  }

  /** For an image that an operator has named: waits for a pull if need be, unless it is a system image. */
  async provide(image: string): Promise<void> {
    if (image.startsWith(SYSTEM_IMAGE_PREFIX)) return this.assertPresent(image);
    if (!(await this.has(image))) throw new ImageUnavailable(await this.pulls.waitFor(image));
  }

  /** When each system image that the host has was built, in seconds. */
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

  /** Streams it through this worker. */
  async copyFrom(sourceId: string, image: string): Promise<void> {
    const asking = { options: { names: image }, isStream: true };
    const tar = (await onHost(sourceId, () =>
      this.engine.stream((docker, options) =>
        get(docker, '/images/get', { ...options, ...asking }),
      ),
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

  /** Resolves to the engine's reason if the image cannot be had. */
  async pull(image: string, login?: RegistryLogin, signal?: AbortSignal) {
    // Without a tag the engine would pull every one.
    const fromImage = /[:@][^/]*$/.test(image) ? image : `${image}:latest`;
    const request: Request<unknown> = async (docker, options) => {
      const asking = { ...options, authconfig: login };
      // The engine serves a digest that it knows without asking the registry who may have it.
      if (image.includes('@')) await get(docker, `/distribution/${image}/json`, asking);
      return docker.createImage({ ...asking, fromImage });
    };
    const failure = await this.engine.stream(request, signal).then(failureIn, (error: unknown) => {
      if (error instanceof Refusal) return error.message;
      throw error;
    });
    // An engine that is shutting down fails its pulls too, and that is not the image's fault.
    if (failure) await this.engine.ping();
    return failure ?? ((await this.has(image)) ? undefined : 'the pull ended without the image');
  }
}
