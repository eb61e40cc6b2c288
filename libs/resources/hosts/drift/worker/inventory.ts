import { Injectable } from '@nestjs/common';
import { Containers, DockerVolumes, Networks } from '#drivers';
import type { Owner } from '#drivers';

export interface InventoryItem {
  type: 'container' | 'network' | 'volume';
  owner: Owner;
  /** The item's addresses, as CIDR blocks. */
  blocks: string[];
  /** Changes when the item is replaced, started, stopped or paused. */
  state: string;
}

/** Lists this installation's containers, networks and volumes on the current host. */
@Injectable()
export class Inventory {
  constructor(
    private readonly containers: Containers,
    private readonly networks: Networks,
    private readonly volumes: DockerVolumes,
  ) {}

  async list(): Promise<InventoryItem[]> {
    const items: InventoryItem[] = [];
    for (const { id, owner, phase, addresses } of await this.containers.list()) {
      const blocks = addresses.map((address) => `${address}/32`);
      items.push({ type: 'container', owner, blocks, state: `${id} ${phase}` });
    }
    for (const { id, owner, blocks } of await this.networks.list()) {
      items.push({ type: 'network', owner, blocks, state: id });
    }
    for (const owner of await this.volumes.listOwners()) {
      items.push({ type: 'volume', owner, blocks: [], state: '' });
    }
    return items;
  }
}
