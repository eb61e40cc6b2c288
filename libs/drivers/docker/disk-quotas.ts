import { Injectable } from '@nestjs/common';
import { currentHostId } from '#platform';
import type { ContainerSpec } from './container-spec.js';
import { Containers } from './containers.js';
import { DockerError, Engine } from './engine.js';

interface StorageInfo {
  Driver: string;
  DriverStatus: [string, string][] | null;
}

/** Docker does not tell whether XFS is mounted with `pquota`, or whether btrfs can turn quotas on. */
const mayHaveQuotas = ({ Driver, DriverStatus }: StorageInfo) =>
  ['btrfs', 'zfs'].includes(Driver) ||
  (Driver === 'overlay2' && (DriverStatus ?? []).some(([, value]) => value === 'xfs'));

const isQuotaRefused = (error: unknown) =>
  error instanceof DockerError && /storage.?opt|quota|qgroup/i.test(error.message);

/** Has the host's filesystem limit a container's writable layer, where it can. */
@Injectable()
export class DiskQuotas {
  /** By host id. */
  private readonly hasQuotas = new Map<string, boolean>();

  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
  ) {}

  /** As `Containers.create`. On a host without quotas, the container has none. */
  async create(spec: ContainerSpec, diskQuotaBytes?: number): Promise<string | undefined> {
    if (!diskQuotaBytes || !(await this.mayBeTaken())) return this.containers.create(spec);
    try {
      return await this.containers.create({ ...spec, diskQuotaBytes });
    } catch (error) {
      if (!isQuotaRefused(error)) throw error;
      this.hasQuotas.set(currentHostId(), false);
      return this.containers.create(spec);
    }
  }

  private async mayBeTaken(): Promise<boolean> {
    const hostId = currentHostId();
    const hasQuotas =
      this.hasQuotas.get(hostId) ??
      mayHaveQuotas(await this.engine.read((docker) => docker.info() as Promise<StorageInfo>));
    this.hasQuotas.set(hostId, hasQuotas);
    return hasQuotas;
  }
}
