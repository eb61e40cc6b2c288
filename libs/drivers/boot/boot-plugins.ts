import { hash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import { post } from '../docker/connect.js';
import { ignoreStatus, NOT_FOUND } from '../docker/docker-errors.js';
import { Engine } from '../docker/engine.js';
import { HelperContainers } from '../docker/helper-containers.js';
import type { HelperOwner } from '../docker/helper-containers.js';
import { TOOLBOX_IMAGE } from '../docker/images.js';
import { Labels } from '../docker/labels.js';
import { shellScript } from '../docker/scripts.js';
import { DockerVolumes } from '../docker/volumes.js';
import { pluginFilesOf } from './plugin-files.js';
import type { BootSpec } from './plugin-files.js';

const packPlugin = shellScript('boot/scripts/pack-plugin.sh');

/**
 * A Docker plugin is the one thing that an engine runs ahead of its containers, and that its API can
 * install. Ours loads the firewall and mounts the disks, so a host comes back safely with no worker.
 */
@Injectable()
export class BootPlugins {
  constructor(
    private readonly engine: Engine,
    private readonly labels: Labels,
    private readonly volumes: DockerVolumes,
    private readonly helpers: HelperContainers,
  ) {}

  private get repository(): string {
    return `cloudyard-boot-${this.labels.bridgePrefix}`;
  }

  /** A plugin's tag is the digest of its files. The old one goes only once the new one runs. */
  async ensure(spec: BootSpec, helperOwner: HelperOwner): Promise<void> {
    const files = pluginFilesOf(spec, this.labels, await this.volumes.dataRoot());
    const name = `${this.repository}:${hash('sha256', JSON.stringify(files)).slice(0, 16)}`;
    const found = await this.list();
    const current = found.find(({ Name }) => Name === name);
    if (!current) await this.create(name, await this.pack(files, helperOwner));
    if (!current?.Enabled) {
      await this.engine.change((docker, options) =>
        post(docker, `/plugins/${name}/enable`, { ...options, options: { timeout: 0 } }),
      );
    }
    for (const { Name } of found) if (Name !== name) await this.remove(Name);
  }

  async removeAll(): Promise<void> {
    for (const { Name } of await this.list()) await this.remove(Name);
  }

  private async list() {
    const all = await this.engine.read((docker, options) => docker.listPlugins(options));
    return all.filter(({ Name }) => Name.startsWith(`${this.repository}:`));
  }

  private pack(files: Record<string, string>, helperOwner: HelperOwner) {
    const paths = Object.entries(files).map(([path, text]) => [`/plugin/${path}`, text] as const);
    const helper = {
      helperOwner,
      image: TOOLBOX_IMAGE,
      cmd: packPlugin(),
      files: Object.fromEntries(paths),
      hostConfig: {},
    };
    return this.helpers.streamOutput(helper, (archive) => buffer(archive));
  }

  private async create(name: string, file: Buffer): Promise<void> {
    await this.engine.change((docker, options) =>
      post(docker, '/plugins/create', { ...options, options: { name }, file }),
    );
  }

  private async remove(name: string): Promise<void> {
    await this.engine
      .change(
        (docker, options) =>
          docker.getPlugin(name, undefined).remove({ ...options, force: true }) as Promise<unknown>,
      )
      .catch(ignoreStatus(NOT_FOUND));
  }
}
