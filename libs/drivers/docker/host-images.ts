import { Injectable } from '@nestjs/common';
import { currentContext, engineNameOf, log, SECOND_MS, untilAnyAborts } from '#platform';
import { get } from './connect.js';
import { BAD_REQUEST, CONFLICT, DockerError, ignoreStatus, NOT_FOUND } from './docker-errors.js';
import { Engine } from './engine.js';

const REGISTRY_TIMEOUT_MS = 30 * SECOND_MS;

export interface HostImage {
  id: string;
  /** Each is `repository:tag`. */
  tags: string[];
  /** Each is `repository@digest`, as a registry served the image. */
  digests: string[];
  /** The digests of its uncompressed layers, lowest first. */
  diffIds: string[];
}

/** Looks into a host's images, and removes them. */
@Injectable()
export class HostImages {
  constructor(private readonly engine: Engine) {}

  async ids(): Promise<Set<string>> {
    return new Set((await this.list()).map(({ Id }) => Id));
  }

  async inspect(image: string): Promise<HostImage | undefined> {
    const found = await this.engine
      .read((docker) => docker.getImage(engineNameOf(image)).inspect())
      .catch(ignoreStatus(BAD_REQUEST, NOT_FOUND));
    if (!found) return undefined;
    const names = [found.RepoTags, found.RepoDigests].flat().filter(Boolean);
    // With containerd's image store, a name that has a digest is among the tags too.
    const digests = names.filter((name) => name.includes('@'));
    const tags = names.filter((name) => !digests.includes(name));
    return { id: found.Id, tags, digests, diffIds: found.RootFS.Layers ?? [] };
  }

  /** Whether a container, running or not, or another image is made from an image. */
  async isInUse(id: string): Promise<boolean> {
    if ((await this.list()).some(({ ParentId }) => ParentId === id)) return true;
    const query = { all: true, limit: 1, filters: { ancestor: [id] } };
    const containers = await this.engine.read((docker, options) =>
      docker.listContainers({ ...options, ...query }),
    );
    return containers.length > 0;
  }

  /** The digest that a pull without a login would bring now, or undefined if it would bring none. */
  async digestInRegistry(image: string): Promise<string | undefined> {
    const timeout = AbortSignal.timeout(REGISTRY_TIMEOUT_MS);
    try {
      const answer = await untilAnyAborts([timeout, currentContext().signal], (signal) =>
        this.engine.stream(
          (docker, options) => get(docker, `/distribution/${image}/json`, options),
          signal,
        ),
      );
      return (answer as { Descriptor: { digest: string } }).Descriptor.digest;
    } catch (err) {
      if (!(err instanceof DockerError) && !timeout.aborted) throw err;
      log.debug({ err, image }, 'the registry does not serve an image');
      return undefined;
    }
  }

  /** Gives an image another name, which is `repository:tag`. */
  async tag(id: string, name: string): Promise<void> {
    const colon = name.lastIndexOf(':');
    const parts = { repo: name.slice(0, colon), tag: name.slice(colon + 1) };
    await this.engine.change((docker, options) =>
      docker.getImage(id).tag({ ...options, ...parts }),
    );
  }

  /**
   * Removes a name, and the image with its last name. Resolves to false if Docker refuses, as it
   * does once a container has been made from the image.
   */
  async remove(image: string): Promise<boolean> {
    const removed = await this.engine
      .change((docker, options) => docker.getImage(image).remove({ ...options, noprune: true }))
      .then(() => true, ignoreStatus(CONFLICT, NOT_FOUND));
    return removed ?? false;
  }

  private list() {
    return this.engine.read((docker, options) => docker.listImages({ ...options, all: true }));
  }
}
