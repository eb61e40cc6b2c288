import { Injectable } from '@nestjs/common';
import { ApiError, changedFields, Database, invalidField, quote } from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger, withReason } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { haveSwarm, HostsService, OrphansService, Placements } from '#resources/hosts';
import { DeletionGuard, deletionOf } from '#resources/model';
import type { NetworkLocation } from './addresses.js';
import { CidrAllocator } from './cidr-allocator.js';
import { Subnet } from './subnet.entity.js';
import type { CreateVpcDto } from './vpc.dto.js';
import { VPC, Vpc } from './vpc.entity.js';

const MAX_VPCS = 20;
const DEFAULT_VPC = 'default';

@Injectable()
export class VpcsService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly hosts: HostsService,
    private readonly placements: Placements,
    private readonly orphans: OrphansService,
    private readonly blocks: CidrAllocator,
    private readonly guard: DeletionGuard,
    private readonly history: History,
  ) {}

  private get vpcs() {
    return this.db.owned(Vpc, 'VPC');
  }

  async create({ name, cidr_block }: CreateVpcDto): Promise<Change<Vpc>> {
    const hosts = await this.hosts.usable();
    await this.db.lock('vpcBlocks');
    await this.vpcs.assertBelowLimit(MAX_VPCS);
    const cidrBlock = await this.blocks.choose(cidr_block, [
      ...hosts.flatMap(({ routes }) => routes),
      ...(await this.orphans.blocks()),
    ]);

    const hostId = haveSwarm(hosts) ? null : hosts[0].id;
    const vpc = await this.vpcs.insert({ name, cidrBlock, hostId });
    if (hostId) await this.placements.assign({ ...vpc, kind: 'VPC' }, hostId);
    await this.history.record('vpc.create', vpc, { name, cidr_block: cidrBlock });
    return this.ledger.change(VPC, Vpc, vpc);
  }

  list(query: PageQuery): Promise<Page<Vpc>> {
    return this.vpcs.page(query);
  }

  get(ref: string): Promise<Vpc> {
    return this.vpcs.get(ref);
  }

  async subnetIdOf(ref: string): Promise<string | undefined> {
    return (await this.db.owned(Subnet, 'subnet').lookUp(ref))?.id;
  }

  async rename(ref: string, name: string): Promise<Vpc> {
    const vpc = await this.vpcs.lock(ref);
    const details = { name, changes: changedFields({ name: vpc.name }, { name }) };
    await this.vpcs.update(vpc, { name });
    await this.history.record('vpc.rename', vpc, details);
    return vpc;
  }

  async delete(ref: string, force: boolean): Promise<Change<Vpc>> {
    const vpc = await this.vpcs.lock(ref);
    await this.guard.clear('VPC', vpc.id, force);
    await this.vpcs.update(vpc, deletionOf(vpc));
    await this.history.record('vpc.delete', vpc, { name: vpc.name, force });
    return this.ledger.change(VPC, Vpc, vpc);
  }

  /**
   * Locks the VPC of a new resource: the one that it names, that of its subnet, or else the default
   * VPC, which is created if need be.
   */
  async lockLocation(vpcRef?: string, subnetRef?: string): Promise<NetworkLocation> {
    const subnet = subnetRef ? await this.db.owned(Subnet, 'subnet').get(subnetRef) : undefined;
    const ref = vpcRef ?? subnet?.vpcId ?? DEFAULT_VPC;
    const isDefault = ref.toLowerCase() === DEFAULT_VPC;
    const vpc = await this.lockUsable(isDefault ? (await this.defaultVpc()).id : ref);
    if (subnet && subnet.vpcId !== vpc.id) {
      throw invalidField('subnet_id', `is not a subnet of the VPC ${quote(vpc.name)}`);
    }
    return { vpc, subnet };
  }

  /**
   * Keeps the VPC from being deleted, and its addresses from being allocated by others, until the
   * commit.
   */
  async lockUsable(ref: string): Promise<Vpc> {
    const vpc = await this.vpcs.lock(ref);
    const refuse = (why: string) => new ApiError('CONFLICT', `The VPC ${quote(vpc.name)} ${why}`);
    if (vpc.deletedAt) throw refuse('is being deleted.');
    if (vpc.status === 'failed') throw refuse(withReason('has failed.', vpc.statusReason));
    return vpc;
  }

  private async defaultVpc(): Promise<Vpc> {
    const existing = await this.vpcs.lookUp(DEFAULT_VPC);
    if (existing) return existing;
    await this.db.lock('vpcBlocks');
    return (await this.vpcs.lookUp(DEFAULT_VPC)) ?? (await this.create({ name: DEFAULT_VPC })).row;
  }
}
