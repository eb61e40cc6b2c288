import { Injectable } from '@nestjs/common';
import type Docker from 'dockerode';
import { BYTES_PER_MB } from '#platform';
import { resourcesOf } from '../docker/container-spec.js';
import { HelperContainers } from '../docker/helper-containers.js';
import type { HelperOwner, HelperSpec } from '../docker/helper-containers.js';
import { Images } from '../docker/images.js';
import type { LogRange, Replay, Stream } from './archived-log.js';
import { compareDigests, digestsIn } from './backup-digests.js';
import type { Digests } from './backup-digests.js';
import { backupAccessTo } from './copy-server.js';
import type { RunningServer } from './copy-server.js';
import {
  dataPathOf,
  DIALECTS,
  parseKeyValues,
  SERVER_USER,
  serverCommand,
  serverFilesOf,
} from './server-files.js';
import type { ServerPlan } from './server-plan.js';

const MIN_MEMORY_MB = 512;

export interface Backup extends Stream {
  /** The name that the database had when the backup was taken. */
  database: string;
  replay?: Replay;
}

type Consumer<T> = (chunks: AsyncIterable<Buffer>) => Promise<T>;

export const dataMount = (plan: ServerPlan, volume: string): Docker.HostConfig => ({
  Mounts: [{ Type: 'volume', Source: volume, Target: dataPathOf(plan) }],
});

async function* bytesOf(
  { engine }: ServerPlan,
  { chunks, replay }: Backup,
): AsyncGenerator<Buffer> {
  yield* chunks;
  const { log } = DIALECTS[engine];
  if (replay && log) yield* log.toInput(replay);
  else for (const batch of replay?.batches ?? []) yield* batch.chunks;
}

/** Streams a backup, in the engine's own format, out of a server or into a volume. */
@Injectable()
export class DatabaseDumps {
  constructor(
    private readonly helpers: HelperContainers,
    private readonly images: Images,
  ) {}

  /**
   * Passes a consistent, gzipped copy of a running server to `consume`. Resolves to the digests of
   * its contents, and to the position in the server's log at which it ends, if the engine has those.
   */
  async export(
    plan: ServerPlan,
    server: RunningServer,
    helperOwner: HelperOwner,
    consume: Consumer<void>,
  ): Promise<{ digests: Digests; position?: number }> {
    const helper = await this.helperFor(
      plan,
      helperOwner,
      backupAccessTo(plan, server),
      'send',
      'gzipped_dump',
    );
    const output: Buffer[] = [];
    await this.helpers.streamOutput(
      { ...helper, onOutput: (bytes) => output.push(bytes) },
      consume,
    );
    const text = Buffer.concat(output).toString();
    const { position } = parseKeyValues(text);
    return { digests: digestsIn(text), position: position ? Number(position) : undefined };
  }

  /** Passes the log that a seal has named as `last` to `consume`, as one batch of the archive. */
  async exportWal<T>(
    plan: ServerPlan,
    { volume, last, range }: { volume: string; last: string; range: LogRange },
    helperOwner: HelperOwner,
    consume: Consumer<T>,
  ) {
    const helper = await this.helperFor(
      plan,
      helperOwner,
      dataMount(plan, volume),
      'send',
      'pack_spool',
      last,
    );
    const { log } = DIALECTS[plan.engine];
    return this.helpers.streamOutput(helper, (packed) =>
      consume(log?.toBatch(packed, range) ?? packed),
    );
  }

  /**
   * Replaces the data on a volume that no server is using. The helper that runs the recovery has no
   * network.
   */
  async load(
    plan: ServerPlan,
    volume: string,
    helperOwner: HelperOwner,
    backup: Backup,
  ): Promise<void> {
    await this.restore(plan, volume, helperOwner, backup, 'load');
  }

  /**
   * Restores onto a scratch volume, checks the result, and resolves to a description of the checks.
   */
  async verify(
    plan: ServerPlan,
    volume: string,
    helperOwner: HelperOwner,
    backup: Backup,
    recorded?: Digests,
  ): Promise<string> {
    const command = Object.keys(recorded ?? {}).length > 0 ? 'compare' : 'verify';
    const output = await this.restore(plan, volume, helperOwner, backup, command);
    const { finding } = parseKeyValues(output);
    if (!finding) throw new Error('The test restore ended without a result.');
    return `${finding} ${compareDigests(recorded, digestsIn(output))}`;
  }

  private async restore(
    plan: ServerPlan,
    volume: string,
    helperOwner: HelperOwner,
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
    const args = [command, sizeBytes, database, ...replaying];
    const helper = await this.helperFor(plan, helperOwner, dataMount(plan, volume), ...args);
    const output: Buffer[] = [];
    await this.helpers.streamInput(
      { ...helper, onOutput: (bytes) => output.push(bytes) },
      bytesOf(plan, backup),
    );
    return Buffer.concat(output).toString();
  }

  /** A helper with the server's image, user and files, which runs one command of its scripts. */
  async helperFor(
    plan: ServerPlan,
    helperOwner: HelperOwner,
    hostConfig: Docker.HostConfig,
    ...args: (string | number)[]
  ): Promise<HelperSpec> {
    await this.images.ensure(plan.image);
    const memoryBytes = Math.max(plan.memoryMb, MIN_MEMORY_MB) * BYTES_PER_MB;
    return {
      helperOwner,
      image: plan.image,
      user: SERVER_USER,
      cmd: serverCommand(...args),
      files: serverFilesOf(plan),
      hostConfig: {
        ...resourcesOf({ cpus: 1, memoryBytes }),
        Init: true,
        SecurityOpt: ['no-new-privileges'],
        ...hostConfig,
      },
    };
  }
}
