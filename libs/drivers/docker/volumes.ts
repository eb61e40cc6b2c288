import { Injectable } from '@nestjs/common';
import { NOT_FOUND, ignoreStatus } from './docker-errors.js';
import { Engine } from './engine.js';
import { Labels, nameOf } from './labels.js';
import type { Owner } from './labels.js';

export interface VolumeState {
  /** Where the volume's files are on the host. */
  path: string;
  /** The volume is a bind mount of a directory elsewhere on the host. */
  isBindMount: boolean;
}

/** Docker's named volumes. `Disks` builds tenants' volumes on them. */
@Injectable()
export class DockerVolumes {
  constructor(
    private readonly engine: Engine,
    private readonly labels: Labels,
  ) {}

  async inspect(owner: Owner): Promise<VolumeState | undefined> {
    const found = await this.engine
      .read((docker, options) => docker.getVolume(nameOf(owner)).inspect(options))
      .catch(ignoreStatus(NOT_FOUND));
    if (!found || !this.labels.ownerOf(found.Labels)) return undefined;
    const directory = found.Options?.device;
    return { path: directory ?? found.Mountpoint, isBindMount: directory !== undefined };
  }

  async listOwners(): Promise<Owner[]> {
    const filters = this.labels.filter();
    const { Volumes } = await this.engine.read((docker, options) =>
      docker.listVolumes({ ...options, filters }),
    );
    return Volumes.flatMap(({ Labels }) => this.labels.ownerOf(Labels) ?? []);
  }

  /** Whether a container that is running, paused or about to be restarted mounts the volume. */
  async isInUse(owner: Owner): Promise<boolean> {
    const filters = { volume: [nameOf(owner)] };
    const users = await this.engine.read((docker, options) =>
      docker.listContainers({ ...options, filters }),
    );
    return users.length > 0;
  }

  /**
   * @param directory makes the volume a bind mount. No container can start on it while that
   * directory is missing.
   */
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

  /** Docker refuses this while any container, running or not, mounts the volume. */
  async remove(name: string): Promise<void> {
    if (await this.engine.isLost()) return;
    await this.engine
      .change((docker, options) => docker.getVolume(name).remove(options))
      .catch(ignoreStatus(NOT_FOUND));
  }

  /** Docker's data directory on the host. All volumes are in its `volumes` subdirectory. */
  async dataRoot(): Promise<string> {
    const info = await this.engine.read(
      (docker) => docker.info() as Promise<{ DockerRootDir: string }>,
    );
    return info.DockerRootDir;
  }
}
