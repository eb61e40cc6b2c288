import { Injectable } from '@nestjs/common';
import type Docker from 'dockerode';
import { BYTES_PER_MB } from '#platform';
import { resourcesOf } from '../docker/container-spec.js';
import { Images } from '../docker/images.js';
import { Tasks } from '../tasks.js';
import type { Runner, Task } from '../tasks.js';
import { accessTo } from './copy-server.js';
import type { RunningServer } from './copy-server.js';
import { compareDigests, digestsIn } from './digests.js';
import type { Digests } from './digests.js';
import { commandOf, DIALECTS, factsIn, filesOf, SERVER_USER } from './server-files.js';
import type { ServerPlan } from './server-plan.js';

const MIN_MEMORY_MB = 512;

interface Stream {
  sizeBytes: number;
  chunks: AsyncIterable<Buffer>;
}

export interface Backup extends Stream {
  /** The name that its database had. */
  database: string;
  /** Archived WAL, oldest first, to replay on it up to `time`. */
  replay?: { time: Date; batches: Stream[] };
}

type Consumer<T> = (chunks: AsyncIterable<Buffer>) => Promise<T>;

const mounting = ({ engine }: ServerPlan, volume?: string): Docker.HostConfig => ({
  Mounts: [{ Type: 'volume', Source: volume ?? '', Target: DIALECTS[engine].dataPath }],
});

async function* bytesOf({ chunks, replay }: Backup): AsyncGenerator<Buffer> {
  yield* chunks;
  for (const batch of replay?.batches ?? []) yield* batch.chunks;
}

/** Streams an engine's own kind of backup out of a server, and into a volume. */
@Injectable()
export class DatabaseDumps {
  constructor(
    private readonly tasks: Tasks,
    private readonly images: Images,
  ) {}

  /** Hands over a consistent copy of a running server, in gzip. Resolves to what that holds. */
  async export(
    plan: ServerPlan,
    server: RunningServer,
    runner: Runner,
    consume: Consumer<void>,
  ): Promise<Digests> {
    const task = await this.task(plan, runner, accessTo(plan, server), 'send', 'gzipped_dump');
    const said: Buffer[] = [];
    await this.tasks.tap({ ...task, listen: (bytes) => said.push(bytes) }, consume);
    return digestsIn(Buffer.concat(said).toString());
  }

  /** The WAL that PostgreSQL has spooled, up to the file named `last`, as a tar file. */
  async exportWal<T>(
    plan: ServerPlan,
    { volume, last }: { volume: string; last: string },
    runner: Runner,
    consume: Consumer<T>,
  ) {
    const task = await this.task(plan, runner, mounting(plan, volume), 'send', 'pack_spool', last);
    return this.tasks.tap(task, consume);
  }

  /** Replaces the data on a volume that no server has. The helper that recovers it has no network. */
  async load(plan: ServerPlan, volume: string, runner: Runner, backup: Backup): Promise<void> {
    await this.restore(plan, volume, runner, backup, 'load');
  }

  /** Restores onto a scratch volume, checks the result, and resolves to what was found. */
  async tryOut(
    plan: ServerPlan,
    volume: string,
    runner: Runner,
    backup: Backup,
    recorded?: Digests,
  ): Promise<string> {
    const command = Object.keys(recorded ?? {}).length > 0 ? 'compare' : 'verify';
    const said = await this.restore(plan, volume, runner, backup, command);
    const { finding } = factsIn(said);
    if (!finding) throw new Error('The trial ended without a finding.');
    return `${finding} ${compareDigests(recorded, digestsIn(said))}`;
  }

  private async restore(
    plan: ServerPlan,
    volume: string,
    runner: Runner,
    backup: Backup,
    command: string,
  ) {
    const { sizeBytes, database, replay } = backup;
    const replaying = replay
      ? [
          replay.time.toISOString().replace('T', ' ').replace('Z', '+00'),
          ...replay.batches.map((batch) => batch.sizeBytes),
        ]
      : [];
    const words = [command, sizeBytes, database, ...replaying];
    const task = await this.task(plan, runner, mounting(plan, volume), ...words);
    const said: Buffer[] = [];
    await this.tasks.feed({ ...task, listen: (bytes) => said.push(bytes) }, bytesOf(backup));
    return Buffer.concat(said).toString();
  }

  private async task(
    plan: ServerPlan,
    runner: Runner,
    grants: Docker.HostConfig,
    ...words: (string | number)[]
  ): Promise<Task> {
    await this.images.provide(plan.image);
    const memoryBytes = Math.max(plan.memoryMb, MIN_MEMORY_MB) * BYTES_PER_MB;
    return {
      runner,
      image: plan.image,
      user: SERVER_USER,
      cmd: commandOf(...words),
      files: filesOf(plan),
      grants: {
        ...resourcesOf({ cpus: 1, memoryBytes }),
        Init: true,
        SecurityOpt: ['no-new-privileges'],
        ...grants,
      },
    };
  }
}
