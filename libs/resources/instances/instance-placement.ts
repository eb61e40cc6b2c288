import { Injectable } from '@nestjs/common';
import { Ledger } from '#reconcile';
import { HostPorts, Placements } from '#resources/hosts';
import type { PlacementConstraints } from '#resources/hosts';
import { VolumeAttachments } from '#resources/volumes';
import { Addresses } from '#resources/vpcs';
import { amountsOf } from './instance-types.js';
import { Instance } from './instance.entity.js';
import { parsePorts } from './parse-ports.js';

type Placeable = Pick<Instance, 'id' | 'tenantId' | 'cpus' | 'memoryBytes' | 'ports'>;

/** The columns that say where an instance is placed, or why it waits. */
export type PlacementFields = Pick<Instance, 'hostId' | 'awaitsCapacity' | 'statusReason'>;

/** Reserves a host's capacity for instances. */
@Injectable()
export class InstancePlacement {
  constructor(
    private readonly ledger: Ledger,
    private readonly placements: Placements,
    private readonly hostPorts: HostPorts,
    private readonly addresses: Addresses,
    private readonly attachments: VolumeAttachments,
  ) {}

  async reserve(
    instance: Placeable,
    constraints: PlacementConstraints,
    spreadGroupId?: string,
  ): Promise<PlacementFields> {
    const { id, tenantId, cpus } = instance;
    const { memoryMb } = amountsOf(instance);
    const ports = parsePorts(instance.ports).flatMap(({ hostPort }) => hostPort || []);
    const resource = { id, tenantId, kind: 'instance', cpus, memoryMb, spreadGroupId };
    const { hostId, obstacle } = await this.placements.reserve(resource, { ...constraints, ports });
    return { hostId, awaitsCapacity: obstacle !== undefined, statusReason: obstacle ?? null };
  }

  /** Reserves capacity and ports again for an instance whose launch was abandoned. */
  async reserveAgain(instance: Instance): Promise<PlacementFields> {
    const placed = await this.reserve(instance, await this.constraintsOf(instance));
    await this.hostPorts.reserve(placed.hostId, instance.id, parsePorts(instance.ports));
    await this.ledger.setHost(placed.hostId, instance.id);
    return placed;
  }

  /** The hosts that are possible for an instance that has never run. */
  async constraintsOf({ id, vpcId, placement }: Instance): Promise<PlacementConstraints> {
    const volume = (await this.attachments.heldBy(id)).find(({ hasBeenUsed }) => hasBeenUsed);
    const on = volume?.hostId ?? (await this.addresses.networkOf(vpcId)).hostId;
    return { on, selector: placement };
  }
}
