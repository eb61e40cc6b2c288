import { randomUUID } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { ApiError, Database, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { Ledger } from '#reconcile';
import { Placements } from '#resources/hosts';
import { Quotas } from '#resources/identity';
import { Addresses, VpcsService } from '#resources/vpcs';
import { runtimesOf } from '../../code/runtimes.js';
import type { Runtime } from '../../code/runtimes.js';
import { CloudFunction } from '../../function.entity.js';
import { FunctionsStore } from '../../functions.store.js';
import { FUNCTION_CONTAINER, FunctionContainer } from '../container.entity.js';

/**
 * Inserts the row of a new container, with its quota, host and address. `ContainerReconciler`
 * starts it.
 */
@Injectable()
export class ContainerCreator {
  private readonly runtimes: Runtime[];

  constructor(
    @Inject(SETTINGS) settings: Settings,
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly functions: FunctionsStore,
    private readonly quotas: Quotas,
    private readonly placements: Placements,
    private readonly vpcs: VpcsService,
    private readonly addresses: Addresses,
  ) {
    this.runtimes = runtimesOf(settings.CLOUDYARD_FUNCTION_RUNTIMES);
  }

  /**
   * Resolves to false if the function has changed since it was read. That change gets its own run.
   */
  async create(fn: CloudFunction): Promise<boolean> {
    const { cpus, memoryMb, containerRevision: revision, code, entryPoint, variables, vpcId } = fn;
    const runtime = this.runtimes.find(({ name }) => name === fn.runtime);
    if (!runtime) {
      throw new ApiError('CONFLICT', `This installation no longer has the runtime ${fn.runtime}.`);
    }
    await this.quotas.assertAvailable({ vcpus: cpus, memoryMb });
    const place = await this.vpcs.lockLocation(vpcId);
    const locked = await this.functions.lockById(fn.id);
    if (locked?.containerRevision !== revision || locked.deletedAt) return false;

    const id = randomUUID();
    const placement = { id, tenantId: fn.tenantId, kind: 'function container', cpus, memoryMb };
    const hostId = await this.placements.reserveOrRefuse(placement, { on: place.vpc.hostId });
    const container = await this.db.owned(FunctionContainer, 'container').insert({
      id,
      functionId: fn.id,
      revision,
      hostId,
      cpus,
      memoryMb,
      phase: 'starting',
      calls: 0,
      spec: { runtime, code, entryPoint, variables, vpcId },
      address: await this.addresses.allocate(place, id),
    });
    await this.ledger.request(FUNCTION_CONTAINER, container);
    return true;
  }
}
