import { Injectable } from '@nestjs/common';
import { ApiError } from '#platform';
import { Ledger } from '#reconcile';
import type { Run } from '#reconcile';
import { Placements } from '#resources/hosts';
import { Quotas } from '#resources/identity';
import { Addresses, VpcsService } from '#resources/vpcs';
import type { Build } from '../build.entity.js';
import { BuildCaches } from '../caches/worker/build-caches.js';
import { BuildRecorder } from './build-recorder.js';

/** Gives a build its share of the quota, an address, a host and a cache, all or none. */
@Injectable()
export class BuildAdmission {
  constructor(
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly vpcs: VpcsService,
    private readonly addresses: Addresses,
    private readonly placements: Placements,
    private readonly caches: BuildCaches,
    private readonly recorder: BuildRecorder,
  ) {}

  /** Resolves to what the build waits for, if it was not admitted. */
  async admit(run: Run, build: Build): Promise<string | undefined> {
    try {
      await this.recorder.update(run, build, () => this.reserve(build));
      return undefined;
    } catch (error) {
      const lacksRoom = error instanceof ApiError && error.type.endsWith('_EXCEEDED');
      if (!lacksRoom) throw error;
      return `Waiting for room. ${error.message}`;
    }
  }

  private async reserve(build: Build): Promise<Partial<Build>> {
    const { id, tenantId, cpus, memoryMb } = build;
    await this.quotas.assertAvailable({ vcpus: cpus, memoryMb });
    const vpc = await this.vpcs.lockUsable(build.vpcId);
    const address = await this.addresses.allocate({ vpc }, id);
    const caches = await this.caches.lockSuitable(build);
    const hostId = await this.placements.reserveOrRefuse(
      { id, tenantId, kind: 'build', cpus, memoryMb },
      { on: vpc.hostId, prefer: caches[0]?.hostId },
    );
    await this.caches.claim(build, hostId, caches);
    await this.ledger.setHost(hostId, id);
    return { hostId, address };
  }
}
