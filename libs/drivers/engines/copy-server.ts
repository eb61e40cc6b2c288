import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB } from '#platform';
import { resourcesOf } from '../docker/container-spec.js';
import { Containers } from '../docker/containers.js';
import { nameOf } from '../docker/labels.js';
import type { Owner } from '../docker/labels.js';
import { dataPathOf, SERVER_USER, serverCommand, serverFilesOf } from './server-files.js';
import type { ServerPlan } from './server-plan.js';

const LIMITS = { cpus: 1, memoryBytes: 512 * BYTES_PER_MB };

/** A running database server, and the Docker volume with its data. */
export interface RunningServer {
  containerId: string;
  volume: string;
}

/** What a helper needs to back up a server: the server's network, and read access to its files. */
export const backupAccessTo = (plan: ServerPlan, { containerId, volume }: RunningServer) => ({
  NetworkMode: `container:${containerId}`,
  Mounts: [{ Type: 'volume' as const, Source: volume, Target: dataPathOf(plan), ReadOnly: true }],
});

/**
 * Sends physical copies of a MariaDB primary to new replicas, which MariaDB's own protocol cannot
 * do. A copy server is a separate container, so it takes none of the primary's memory and runs the
 * newest image.
 */
@Injectable()
export class CopyServers {
  constructor(private readonly containers: Containers) {}

  /** The container removes itself: it ends with its primary, or soon after the last copy. */
  async ensure(owner: Owner, plan: ServerPlan, primary: RunningServer): Promise<void> {
    const found = await this.containers.inspect(nameOf(owner));
    if (found?.phase === 'running') return;
    if (found) await this.containers.remove(found.id);
    const id = await this.containers.createAs(owner, {
      Image: plan.image,
      Entrypoint: [''],
      Cmd: serverCommand('serve_copies'),
      User: SERVER_USER,
      HostConfig: {
        ...resourcesOf(LIMITS),
        ...backupAccessTo(plan, primary),
        PidMode: `container:${primary.containerId}`,
        AutoRemove: true,
        CapDrop: ['ALL'],
        SecurityOpt: ['no-new-privileges'],
      },
    });
    if (!id) return;
    try {
      await this.containers.write(id, serverFilesOf(plan));
      await this.containers.start(id);
    } catch (error) {
      await this.containers.remove(id);
      throw error;
    }
  }
}
