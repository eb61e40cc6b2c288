import { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { MINUTE_MS } from '#platform';
import { confinedContainer } from '../docker/container-spec.js';
import type { Attachment, Limits } from '../docker/container-spec.js';
import { Containers } from '../docker/containers.js';
import { bodyOf, Engine } from '../docker/engine.js';
import { Exec } from '../docker/exec.js';
import { nameOf } from '../docker/labels.js';
import type { Owner } from '../docker/labels.js';
import { ClusterFault } from './cluster-engine.js';
import type { ClusterEngine } from './cluster-engine.js';
import { BACKUP_FILE, RESTORE_FOLDER, START_FILE } from './node-scripts.js';

const MAX_PROCESSES = 16_384;
const BACKUP_TIMEOUT_MS = 5 * MINUTE_MS;
const MAX_ERROR_CHARACTERS = 400;

export interface NodeContainerSpec {
  owner: Owner;
  disk: Owner;
  image: string;
  limits: Limits;
  attachment: Attachment;
  /**
   * The sandbox container that owns the node's network namespace, and has loaded its firewall
   * rules.
   */
  sandboxId?: string;
  files: Record<string, string>;
  /** A backup from `backUp`, from which the node restores the cluster. */
  backup?: AsyncIterable<Buffer>;
}

/** Runs cluster nodes as containers. Unlike other tenant containers, these can reach the host. */
@Injectable()
export class ClusterNodes {
  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly exec: Exec,
  ) {}

  /** Creates and starts a node. Does nothing if another run is already creating its container. */
  async start({ dataPath, hostConfig }: ClusterEngine, node: NodeContainerSpec): Promise<void> {
    const { owner, disk, sandboxId, files, backup } = node;
    const config = confinedContainer(
      {
        ...node,
        cmd: ['/bin/sh', START_FILE],
        init: true,
        mounts: [{ volume: nameOf(disk), path: dataPath }],
        // With a restart policy, Docker could start the node before the sandbox has loaded its
        // rules.
        restart: sandboxId ? 'never' : 'always',
      },
      {
        CapDrop: [],
        PidsLimit: MAX_PROCESSES,
        Tmpfs: { '/run': 'rw,exec,mode=755' },
        ...hostConfig,
      },
    );
    const id = await this.containers.createAs(owner, { ...config, Entrypoint: [''] });
    if (!id) return;
    await this.containers.write(id, { ...files, [`${RESTORE_FOLDER}/.keep`]: '' });
    if (backup) {
      await this.engine.change((docker, options) =>
        docker
          .getContainer(id)
          .putArchive(Readable.from(backup), { ...options, path: RESTORE_FOLDER }),
      );
    }
    await this.containers.start(id);
  }

  /** Streams a backup of the cluster's state from one of its control nodes. */
  async *backUp({ backupCommand }: ClusterEngine, id: string): AsyncGenerator<Buffer> {
    await this.run(id, backupCommand);
    yield* bodyOf(
      await this.engine.stream((docker, options) =>
        docker.getContainer(id).getArchive({ ...options, path: BACKUP_FILE }),
      ),
    );
    await this.run(id, ['rm', BACKUP_FILE]);
  }

  private async run(id: string, command: string[]): Promise<void> {
    const { exitCode, stderr } = await this.exec.run(id, command, BACKUP_TIMEOUT_MS);
    if (exitCode !== 0)
      throw new ClusterFault(
        stderr.slice(-MAX_ERROR_CHARACTERS) || 'The command on the control node timed out.',
      );
  }
}
