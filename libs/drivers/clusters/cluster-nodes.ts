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
const LAST_WORDS_CHARACTERS = 400;

export interface NodeBox {
  owner: Owner;
  disk: Owner;
  image: string;
  limits: Limits;
  attachment: Attachment;
  /** Owns its network namespace, and has loaded rules there. */
  holderId?: string;
  files: Record<string, string>;
  /** As `backUp` gave it. */
  backup?: AsyncIterable<Buffer>;
}

/** The containers that clusters' nodes are. Unlike any other tenant's, they can reach the host. */
@Injectable()
export class ClusterNodes {
  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly exec: Exec,
  ) {}

  /** Does nothing if another run is making it. */
  async start({ dataPath, grants }: ClusterEngine, box: NodeBox): Promise<void> {
    const { owner, disk, holderId, files, backup } = box;
    const config = confinedContainer(
      {
        ...box,
        cmd: ['/bin/sh', START_FILE],
        init: true,
        mounts: [{ volume: nameOf(disk), path: dataPath }],
        // Or the engine could start it before its rules are in force.
        restart: holderId ? 'never' : 'always',
      },
      {
        CapDrop: [],
        PidsLimit: MAX_PROCESSES,
        Tmpfs: { '/run': 'rw,exec,mode=755' },
        ...grants,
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

  /** The cluster's state, from one of its control nodes. */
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
      throw new ClusterFault(stderr.slice(-LAST_WORDS_CHARACTERS) || 'It took too long.');
  }
}
