import { Injectable } from '@nestjs/common';
import { NOT_FOUND, unless } from './answers.js';
import { Engine } from './engine.js';
import { Labels, nameOf } from './labels.js';
import type { Owner } from './labels.js';

export interface VolumeState {
  /** Where its files are on the host. */
  path: string;
  /** It is only a name for a directory elsewhere. */
  isAlias: boolean;
}

/** The engine's own named volumes. `Disks` makes tenants' volumes of them. */
@Injectable()
export class DockerVolumes {
  constructor(
    private readonly engine: Engine,
    private readonly labels: Labels,
  ) {}

  async inspect(owner: Owner): Promise<VolumeState | undefined> {
    const found = await this.engine
      .read((docker, options) => docker.getVolume(nameOf(owner)).inspect(options))
      .catch(unless(NOT_FOUND));
    if (!found || !this.labels.ownerOf(found.Labels)) return undefined;
    const directory = found.Options?.device;
    return { path: directory ?? found.Mountpoint, isAlias: directory !== undefined };
  }

  async listOwners(): Promise<Owner[]> {
    const filters = this.labels.filter();
    const { Volumes } = await this.engine.read((docker, options) =>
      docker.listVolumes({ ...options, filters }),
    );
    return Volumes.flatMap(({ Labels }) => this.labels.ownerOf(Labels) ?? []);
  }

  /** Whether a container that is running, paused or about to be restarted has it. */
  async isInUse(owner: Owner): Promise<boolean> {
    const filters = { volume: [nameOf(owner)] };
    const users = await this.engine.read((docker, options) =>
      docker.listContainers({ ...options, filters }),
    );
    return users.length > 0;
  }

  /** @param directory makes it an alias, which no container can start on while that is missing. */
  async ensure(owner: Owner, directory?: string): Promise<VolumeState> {
    const existing = await this.inspect(owner);
    if (existing) return existing;
    const volume = {
      Name: nameOf(owner),
      Labels: this.labels.of(owner),
      DriverOpts: directory ? { type: 'none', o: 'bind', device: directory } : undefined,
    };
    await this.engine.change((docker, options) => docker.createVolume({ ...options, ...volume }));
    const made = await this.inspect(owner);
    if (!made) throw new Error(`The Docker volume ${volume.Name} is not this installation's`);
    return made;
  }

  /** The engine refuses while any container, running or not, has it. */
  async remove(name: string): Promise<void> {
    if (await this.engine.isLost()) return;
    await this.engine
      .change((docker, options) => docker.getVolume(name).remove(options))
      .catch(unless(NOT_FOUND));
  }

  /** The engine's directory on the host. They are all in its `volumes`. */
  async dataRoot(): Promise<string> {
    const info = await this.engine.read(
      (docker) => docker.info() as Promise<{ DockerRootDir: string }>,
    );
    return info.DockerRootDir;
  }
}
