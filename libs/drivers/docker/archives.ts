import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { readTar, sendTar } from '#platform';
import type { TarEntry } from '#platform';
import { get } from './connect.js';
import { bodyOf, DockerError } from './docker-errors.js';
import { Engine } from './engine.js';
import type { Request } from './engine.js';
import type { HelperOwner } from './helper-containers.js';
import type { Owner } from './labels.js';
import { failureIn } from './streams.js';
import { HelperContainers } from './helper-containers.js';
import { TOOLBOX_IMAGE } from './images.js';
import { nameOf } from './labels.js';

type Entries = AsyncIterable<TarEntry> | Iterable<TarEntry>;

/** Moves images and containers' files in and out of an engine, as tar archives of any size. */
@Injectable()
export class Archives {
  constructor(
    private readonly engine: Engine,
    private readonly helpers: HelperContainers,
  ) {}

  /** The entries of what `docker save` writes. */
  saveImage(id: string) {
    const query = { options: { names: id }, isStream: true };
    return this.read((docker, options) => get(docker, '/images/get', { ...options, ...query }));
  }

  /** Does what `docker load` does. Resolves to why the engine refused the image, if it did. */
  loadImage(entries: Entries): Promise<string | undefined> {
    return sendTar(entries, (tar) =>
      this.engine
        .stream((docker, options) => docker.loadImage(tar, { ...options, quiet: true }))
        .then(failureIn, (error: unknown) => {
          if (error instanceof DockerError) return error.message;
          throw error;
        }),
    );
  }

  /** A folder of a container, running or not. Each entry's name starts with the folder's own. */
  readFolder(containerId: string, path: string) {
    return this.read((docker, options) =>
      docker.getContainer(containerId).getArchive({ ...options, path }),
    );
  }

  /** Gives `consume` what `readFolder` would, for the whole of a volume. */
  readVolume<T>(
    helperOwner: HelperOwner,
    volume: Owner,
    consume: (entries: AsyncIterable<TarEntry>) => Promise<T>,
  ): Promise<T> {
    const hostConfig = { Binds: [`${nameOf(volume)}:/volume:ro`] };
    const helper = { helperOwner, image: TOOLBOX_IMAGE, cmd: ['true'], hostConfig };
    return this.helpers.unstarted(helper, (id) => consume(this.readFolder(id, '/volume')));
  }

  async writeFolder(containerId: string, path: string, entries: Entries): Promise<void> {
    await sendTar(entries, (tar) =>
      this.engine.stream((docker, options) =>
        docker.getContainer(containerId).putArchive(tar, { ...options, path }),
      ),
    );
  }

  private async *read(request: Request<unknown>) {
    const body = (await this.engine.stream(request)) as Readable;
    try {
      yield* readTar(bodyOf(body));
    } finally {
      body.destroy();
    }
  }
}
