import { Injectable } from '@nestjs/common';
import { Outage } from '#platform';
import { Containers } from './docker/containers.js';
import { Engine } from './docker/engine.js';
import { Images } from './docker/images.js';
import { nameOf } from './docker/labels.js';
import { Logs } from './docker/logs.js';

/** System images are built from `images/`, and never pulled: the name is not ours in any registry. */
export const SYSTEM_IMAGE_PREFIX = 'cloudyard/';
export const TOOLBOX_IMAGE = `${SYSTEM_IMAGE_PREFIX}toolbox`;

const MAX_OUTPUT_LINES = 100_000;

/** Does on a host what the Docker API has no call for, in a container that is then removed. */
@Injectable()
export class Toolbox {
  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly images: Images,
    private readonly logs: Logs,
  ) {}

  async assertPresent(): Promise<void> {
    if (await this.images.has(TOOLBOX_IMAGE)) return;
    throw new Outage(
      `The host lacks the image ${TOOLBOX_IMAGE}. An operator builds it with "npm run images".`,
    );
  }

  /**
   * Runs a shell script as the administrator of the host's network, and returns what it printed.
   * @param ownerId the resource whose lease the caller holds. Its rerun clears up after a crash.
   */
  async runOnHostNetwork(ownerId: string, script: string, ...args: string[]): Promise<string> {
    await this.assertPresent();
    const owner = { kind: 'helper', id: ownerId };
    const leftover = await this.containers.inspect(nameOf(owner));
    if (leftover) await this.containers.remove(leftover.id);

    const id = await this.containers.createAs(owner, {
      Image: TOOLBOX_IMAGE,
      Cmd: ['sh', '-ec', script, 'helper', ...args],
      HostConfig: {
        NetworkMode: 'host',
        CapDrop: ['ALL'],
        CapAdd: ['NET_ADMIN'],
        LogConfig: { Type: 'json-file', Config: {} },
      },
    });
    if (!id) throw new Error('An earlier helper container is still in the way');
    try {
      await this.containers.start(id);
      const { StatusCode } = await this.engine.change(
        (docker, options) =>
          docker.getContainer(id).wait(options) as Promise<{ StatusCode: number }>,
      );
      const { text } = await this.logs.tail(id, MAX_OUTPUT_LINES);
      if (StatusCode !== 0) throw new Error(`A helper exited with code ${StatusCode}: ${text}`);
      return text;
    } finally {
      await this.containers.remove(id);
    }
  }
}
