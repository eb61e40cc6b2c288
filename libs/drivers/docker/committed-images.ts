import { Injectable } from '@nestjs/common';
import { NOT_FOUND, ignoreStatus } from './docker-errors.js';
import type { CommittedImage } from './container-spec.js';
import type { ContainerState } from './container-state.js';
import { Engine } from './engine.js';
import { Labels, ownerOfName } from './labels.js';
import type { Owner } from './labels.js';
import { jsonLinesOf } from './streams.js';
import { DockerVolumes } from './volumes.js';

/** Docker refuses an image of about 125 layers, and each commit adds one. */
const MAX_LAYERS = 100;
const INHERITED = [
  'Entrypoint',
  'Cmd',
  'Env',
  'User',
  'WorkingDir',
  'StopSignal',
  'Healthcheck',
  'Volumes',
];

/**
 * A container's mounts and network are fixed at creation, so changing them requires a new
 * container. A committed image carries the old container's files over. The images have no name, so
 * no tenant can launch them.
 */
@Injectable()
export class CommittedImages {
  constructor(
    private readonly engine: Engine,
    private readonly labels: Labels,
    private readonly volumes: DockerVolumes,
  ) {}

  /**
   * @param container must not be running.
   * @param hasSecrets is true if the container's environment must stay out of the image. A commit
   * always records the environment, so the image is then flattened instead.
   */
  async create(
    owner: Owner,
    container: ContainerState,
    earlier: CommittedImage | null,
    hasSecrets: boolean,
  ): Promise<CommittedImage> {
    const { id, mounts } = container;
    const { Config, Image } = await this.engine.read((docker, options) =>
      docker.getContainer(id).inspect(options),
    );
    const { RootFS } = await this.engine.read((docker) => docker.getImage(Image).inspect());
    const isFlat = hasSecrets || (RootFS.Layers?.length ?? 0) >= MAX_LAYERS;

    const anonymous = mounts.filter(({ volume }) => !ownerOfName(volume));
    const hidden = earlier?.volumes.filter((old) => !anonymous.some((it) => it.path === old.path));
    const tenantPaths = mounts.filter((it) => !anonymous.includes(it)).map(({ path }) => path);
    return {
      image: await (isFlat ? this.flatten(owner, id) : this.commit(id)),
      isFlat,
      config: Object.fromEntries(Object.entries(Config).filter(([key]) => INHERITED.includes(key))),
      volumes: [...anonymous, ...(hidden ?? [])],
      mountPoints: [...new Set([...(earlier?.mountPoints ?? []), ...tenantPaths])],
    };
  }

  /** Removes all of the owner's images and kept volumes. The owner must have no container. */
  async discard(ownerId: string, last: CommittedImage | null): Promise<void> {
    if (await this.engine.isLost()) return;
    for (const { volume } of last?.volumes ?? []) await this.volumes.remove(volume);
    await this.removeImages(ownerId);
  }

  /**
   * Removes the images before a flat one, which needs none of them. The owner must have no
   * container.
   */
  async discardEarlier(ownerId: string, { image, isFlat }: CommittedImage): Promise<void> {
    if (isFlat) await this.removeImages(ownerId, image);
  }

  private async removeImages(ownerId: string, keptId?: string): Promise<void> {
    const filters = this.labels.filter(ownerId);
    // A parent image cannot be removed before its children, so each round removes those without a
    // child.
    for (;;) {
      const all = await this.engine.read((docker, options) =>
        docker.listImages({ ...options, all: true, filters }),
      );
      const images = all.filter(({ Id }) => Id !== keptId);
      if (images.length === 0) return;
      for (const { Id } of images.filter(({ Id }) => !images.some((it) => it.ParentId === Id))) {
        await this.engine
          .change((docker, options) => docker.getImage(Id).remove({ ...options, noprune: true }))
          .catch(ignoreStatus(NOT_FOUND));
      }
    }
  }

  /** The image gets the container's labels. */
  private async commit(id: string): Promise<string> {
    const parts = { _query: { container: id }, _body: {} };
    const { Id } = await this.engine.stream(
      (docker, options) =>
        docker.getContainer(id).commit({ ...options, ...parts }) as Promise<{ Id: string }>,
    );
    return Id;
  }

  private async flatten(owner: Owner, id: string): Promise<string> {
    const changes = Object.entries(this.labels.of(owner)).map((it) => `LABEL ${it.join('=')}`);
    const progress = await this.engine.stream(async (docker, options) => {
      const files = await docker.getContainer(id).export(options);
      return docker.importImage(files, { ...options, changes });
    });
    let last: { status?: string; error?: string } = {};
    for await (const line of jsonLinesOf<typeof last>(progress)) last = line;
    if (last.status?.startsWith('sha256:')) return last.status;
    throw new Error(
      `The container's files could not be carried over: ${last.error ?? 'no image was made'}`,
    );
  }
}
