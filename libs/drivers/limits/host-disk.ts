import { Injectable } from '@nestjs/common';
import { currentHostId, Outage, SECOND_MS } from '#platform';
import { ownerOfName } from '../docker/labels.js';
import { shellScript } from '../docker/scripts.js';
import { DockerVolumes } from '../docker/volumes.js';
import { HostAgent } from './host-agent.js';

const runScript = shellScript('limits/scripts/disk.sh');
/** Among the agent's own files, so that the space goes with the agent. */
const RESERVE_FILE = '/reserve';
/** The longest that `usageOf` may be told to count. */
export const MAX_COUNT_SECONDS = 20;
const TIMEOUTS_MS = { space: 3 * SECOND_MS, count: (MAX_COUNT_SECONDS + 8) * SECOND_MS };
const BYTES_PER_KB = 1024;

export interface DiskSpace {
  sizeBytes: number;
  usedBytes: number;
  /** What is free to a user other than root, as the control database's is. */
  freeBytes: number;
}

export interface ContainerProcesses {
  id: string;
  pids: string[];
  /**
   * What these processes have written to files since they started. That is only a hint at what they
   * take: it counts rewrites, and misses `fallocate`.
   */
  writtenBytes: number;
}

/** What a container takes of the host's disk. */
export interface ContainerUsage {
  /** Its writable layer, its anonymous volumes, and the deleted files that it holds open. */
  ownBytes: number;
  /** Those, and Cloudyard's volumes that it mounts. */
  totalBytes: number;
}

/** Measures Docker's disk on the current host. Rejects with an `Outage` if the agent is away. */
@Injectable()
export class HostDisk {
  /** By host id. */
  private readonly dataRoots = new Map<string, string>();

  constructor(
    private readonly agent: HostAgent,
    private readonly volumes: DockerVolumes,
  ) {}

  /**
   * Of the fuller filesystem, where containers' files and volumes are on different ones. A count
   * that is under way does not delay this.
   */
  async space(): Promise<DiskSpace> {
    const [fullest] = (await this.ask('space', 'space'))
      .map((line) => {
        const [blockBytes = 0, blocks = 0, free = 0, available = 0] = line.split(' ').map(Number);
        return {
          sizeBytes: blocks * blockBytes,
          usedBytes: (blocks - free) * blockBytes,
          freeBytes: available * blockBytes,
        };
      })
      .sort((a, b) => a.freeBytes - b.freeBytes);
    if (!fullest) throw new Error("The host's agent could not read the disk's free space.");
    return fullest;
  }

  /** The size of a file that only holds space, so that it can be given up when the disk is full. */
  async reserveFileBytes(): Promise<number> {
    return Number((await this.ask('count', 'reserve'))[0]);
  }

  /** Resolves to the file's new size, which is 0 if the filesystem cannot allocate space ahead. */
  async resizeReserveFile(bytes: number): Promise<number> {
    return Number((await this.ask('count', `reserve ${bytes}`))[0]);
  }

  /** The processes of every running container, ours or not, and the time by the host's clock. */
  async processes(): Promise<{ atMs: number; containers: ContainerProcesses[] }> {
    const [seconds, ...lines] = await this.ask('count', 'processes');
    const containers = lines.map((line) => {
      const [id = '', written, ...pids] = line.split(' ');
      return { id, pids, writtenBytes: Number(written) };
    });
    return { atMs: Number(seconds) * SECOND_MS, containers };
  }

  /** Counts these containers' files side by side. One that takes longer than `seconds` is left out. */
  async usageOf(containers: { id: string; pids: string[]; volumes: string[] }[], seconds: number) {
    const requests = containers.map(({ id, pids, volumes }) => [id, pids, volumes].join(':'));
    const lines = await this.ask('count', `usage ${seconds} ${requests.join(' ')}`);
    const counted = lines.map((line) => line.split(' '));
    const usage = new Map<string, ContainerUsage>();
    for (const { id, volumes } of containers) {
      const bytesOf = (parts: string[]) =>
        parts
          .map((part) => Number(counted.find((it) => it[0] === id && it[1] === part)?.[2]))
          .reduce((sum, kb) => sum + kb * BYTES_PER_KB, 0);
      const ownBytes = bytesOf(['layer', 'deleted', ...volumes.filter((it) => !ownerOfName(it))]);
      const totalBytes = ownBytes + bytesOf(volumes.filter((it) => ownerOfName(it)));
      if (!Number.isNaN(totalBytes)) usage.set(id, { ownBytes, totalBytes });
    }
    return usage;
  }

  /** The host's directories of a container's files. The container must have a process. */
  async directoriesOf({ pids, volumes }: { pids: string[]; volumes: string[] }): Promise<string[]> {
    const paths = await this.ask('count', ['directories', pids[0], ...volumes].join(' '));
    return paths.filter((path) => path.startsWith('./')).map((path) => path.slice(1));
  }

  private async ask(session: 'space' | 'count', request: string): Promise<string[]> {
    const hostId = currentHostId();
    const dataRoot = this.dataRoots.get(hostId) ?? (await this.volumes.dataRoot());
    this.dataRoots.set(hostId, dataRoot);
    const script = {
      name: session,
      cmd: runScript(dataRoot, RESERVE_FILE),
      timeoutMs: TIMEOUTS_MS[session],
    };
    const lines = await this.agent.ask(script, request);
    if (lines) return lines;
    this.dataRoots.delete(hostId);
    throw new Outage("The host's agent is not answering.");
  }
}
