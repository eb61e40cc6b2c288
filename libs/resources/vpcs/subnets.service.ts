import { Injectable } from '@nestjs/common';
import { ApiError, Database, invalidField, quote } from '#platform';
import type { Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { DeletionGuard } from '#resources/model';
import { AddressesStore } from './addresses.store.js';
import { bitsOf, contains, freeBlock, overlaps, routerOf } from './cidr-blocks.js';
import type { CreateSubnetDto } from './subnet.dto.js';
import { Subnet } from './subnet.entity.js';
import { Vpc } from './vpc.entity.js';
import { VpcsService } from './vpcs.service.js';

const MAX_SUBNETS_PER_VPC = 200;

@Injectable()
export class SubnetsService {
  constructor(
    private readonly db: Database,
    private readonly vpcs: VpcsService,
    private readonly addresses: AddressesStore,
    private readonly guard: DeletionGuard,
    private readonly history: History,
  ) {}

  private get subnets() {
    return this.db.owned(Subnet, 'subnet');
  }

  async create(vpcRef: string, request: CreateSubnetDto): Promise<Subnet> {
    const { name, cidr_block: cidrBlock, availability_zone: availabilityZone } = request;
    const { id: vpcId, cidrBlock: vpcBlock } = await this.vpcs.lockUsable(vpcRef);
    if (!contains(vpcBlock, cidrBlock)) {
      throw invalidField('cidr_block', `must lie inside the VPC's ${vpcBlock}, not ${cidrBlock}`);
    }
    await this.subnets.assertBelowLimit(MAX_SUBNETS_PER_VPC, { vpcId });
    const others = await this.subnets.find({ vpcId });
    const clash = others.find((other) => overlaps(other.cidrBlock, cidrBlock));
    if (clash) {
      const taken = others.map((other) => other.cidrBlock);
      const free = freeBlock(bitsOf(cidrBlock), taken, [vpcBlock]);
      const advice = free ? `${free} is free.` : 'No block of that size is free.';
      const message = `cidr_block ${cidrBlock} overlaps the subnet ${quote(clash.name)}. ${advice}`;
      throw new ApiError('CONFLICT', message, { free_cidr_block: free });
    }

    const fields = { vpcId, name, cidrBlock, availabilityZone, gatewayIp: routerOf(vpcBlock) };
    const subnet = await this.subnets.insert(fields);
    await this.history.record('subnet.create', subnet, { name, cidr_block: cidrBlock });
    return subnet;
  }

  async list(vpcRef: string, query: PageQuery): Promise<Page<Subnet>> {
    const { id: vpcId } = await this.vpcs.get(vpcRef);
    return this.subnets.page(query, { where: { vpcId } });
  }

  get(ref: string): Promise<Subnet> {
    return this.subnets.get(ref);
  }

  async delete(ref: string): Promise<void> {
    const subnet = await this.subnets.get(ref);
    await this.db.owned(Vpc, 'VPC').lock(subnet.vpcId);
    const held = await this.addresses.inSubnet(subnet.id);
    if (held.length > 0) {
      const message = `${held.length} of the subnet's addresses are in use. Delete what holds them first.`;
      const usedBy = held.map(({ holderId: id, address }) => ({ id, address }));
      throw new ApiError('CONFLICT', message, { used_by: usedBy });
    }
    await this.guard.assertUnused('subnet', subnet);
    await this.subnets.delete(subnet);
    await this.history.record('subnet.delete', subnet, { name: subnet.name });
  }
}
