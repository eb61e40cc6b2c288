import { Injectable } from '@nestjs/common';
import type Docker from 'dockerode';
import { MINUTE_MS } from '#platform';
import { HelperContainers } from '../docker/helper-containers.js';
import type { HelperOwner } from '../docker/helper-containers.js';
import { nameOf } from '../docker/labels.js';
import { DockerVolumes } from '../docker/volumes.js';
import { HostAgent } from '../limits/host-agent.js';
import { disksDirectoryIn, isMountRefused, plainHelper, volumeOf } from './disk-helpers.js';
import { USAGE_ON_REQUEST_SCRIPT } from './disk-scripts.js';

const TIMEOUT_MS = 2 * MINUTE_MS;

export interface DiskUsage {
  freeBytes: number;
  disks: {
    id: string;
    /** The space that the disk takes on the host. */
    takenBytes: number;
    /** False if the disk is missing, locked or not mounted, as after a reboot. */
    isOnline: boolean;
    /** Null if the usage could not be measured. */
    usedBytes: number | null;
  }[];
}

function usageIn(report: string): DiskUsage {
  const lines = report.matchAll(/^([\da-f-]{36}) (\d+) (\d+|unknown|offline)$/gm);
  const freeBytes = /^\d+$/m.exec(report)?.[0];
  if (!freeBytes) throw new Error("The host's free disk space could not be read.");
  return {
    freeBytes: Number(freeBytes),
    disks: [...lines].map(([, id = '', taken, used = '']) => ({
      id,
      takenBytes: Number(taken),
      isOnline: used !== 'offline',
      usedBytes: /^\d/.test(used) ? Number(used) : null,
    })),
  };
}

/** Measures the current host's free space, and what its volumes take. */
@Injectable()
export class DiskMeter {
  constructor(
    private readonly volumes: DockerVolumes,
    private readonly agent: HostAgent,
    private readonly helpers: HelperContainers,
  ) {}

  /** A helper container costs far more than a question to the agent, so it serves only where there is no agent. */
  async measure(helperOwner: HelperOwner, ids: string[]): Promise<DiskUsage> {
    const root = await this.volumes.dataRoot();
    const cmd = ['/bin/sh', '-c', USAGE_ON_REQUEST_SCRIPT, 'usage', root];
    const lines = await this.agent.ask(
      { name: 'usage', cmd, timeoutMs: TIMEOUT_MS },
      ids.join(' '),
    );
    return usageIn(lines?.join('\n') ?? (await this.askHelper(helperOwner, root, ids)));
  }

  private askHelper(helperOwner: HelperOwner, root: string, ids: string[]): Promise<string> {
    const measure = (access: Docker.HostConfig) => {
      const hostConfig = { CapAdd: ['DAC_OVERRIDE'], SecurityOpt: ['label=disable'], ...access };
      return this.helpers.run(plainHelper(helperOwner, hostConfig, 'measure_usage', ...ids));
    };
    const Binds = [`${root}/volumes:/volumes:ro`, `${disksDirectoryIn(root)}:/disks:ro`];
    return measure({ Binds }).catch(async (error: unknown) => {
      if (!isMountRefused(error)) throw error;
      return measure({ Mounts: await this.plainMountsOf(ids) });
    });
  }

  /** What `measure_usage` needs to see, on a host that has only plain volumes and binds no path. */
  private async plainMountsOf(ids: string[]): Promise<Docker.MountSettings[]> {
    const present = (await this.volumes.listOwners()).map(nameOf);
    const names = ids.map((id) => nameOf(volumeOf(id))).filter((name) => present.includes(name));
    return [
      { Type: 'volume', Source: '', Target: '/disks' },
      ...names.map((name) => ({
        Type: 'volume' as const,
        Source: name,
        Target: `/volumes/${name}/_data`,
        ReadOnly: true,
      })),
    ];
  }
}
