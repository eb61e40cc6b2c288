import { Injectable } from '@nestjs/common';
import { ApiError, Database, EGRESS_BRIDGE, quote } from '#platform';
import { OrphansService } from '#resources/hosts';
import { Address } from './address.entity.js';
import { freeAddress, gatewayOf, hostsRangeOf, routerOf } from './blocks.js';
import { Subnet } from './subnet.entity.js';
import { statusOf, VPC, Vpc } from './vpc.entity.js';

/** Where something is to live. From `VpcsService.place`, which leaves the VPC locked. */
export interface Place {
  vpc: Vpc;
  subnet?: Subnet;
}

/** What a resident's reconciler needs to know of its VPC. */
export interface VpcNetwork extends Pick<
  Vpc,
  'statusReason' | 'networkId' | 'cidrBlock' | 'hostId'
> {
  status: ReturnType<typeof statusOf>;
  owner: { kind: string; id: string };
  /** What is sent to a host's loopback is relayed from this address. */
  routerAddress: string;
  /** Where a host's gateway container is. On an overlay each host has its own. */
  gateway: { network: VpcNetwork['owner']; address?: string };
  /** The address or the block that those send from. */
  gatewaySource: string;
}

/** For the status of a resident whose VPC is not yet active. */
export const waitingForVpc = ({ statusReason }: VpcNetwork): string =>
  `Waiting for its VPC. ${statusReason ?? ''}`;

@Injectable()
export class Addresses {
  constructor(
    private readonly db: Database,
    private readonly orphans: OrphansService,
  ) {}

  /** Without a subnet, addresses outside every subnet go first, which leaves those their room. */
  async allocate({ vpc, subnet }: Place, holderId: string): Promise<string> {
    const { id: vpcId, cidrBlock } = vpc;
    const used = await this.usedIn(vpcId);
    const subnets = subnet ? [] : await this.db.unscoped(Subnet).findBy({ vpcId });
    const block = (subnet ?? vpc).cidrBlock;
    const spared = subnets.map((other) => other.cidrBlock);

    const barred = (await this.orphans.blocks()).filter((it) => it.endsWith('/32'));
    if (!vpc.hostId) barred.push(hostsRangeOf(cidrBlock));

    const address =
      freeAddress(cidrBlock, block, used, [...barred, ...spared]) ??
      freeAddress(cidrBlock, block, used, barred);
    if (!address) {
      const full = subnet ? `subnet ${quote(subnet.name)}` : `VPC ${quote(vpc.name)}`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', `The ${full} (${block}) has no free address.`);
    }
    await this.db.unscoped(Address).insert({ vpcId, address, subnetId: subnet?.id, holderId });
    return address;
  }

  /** For a holder that stays. One that is dropped takes its addresses along. */
  async release(holderId: string): Promise<void> {
    await this.db.unscoped(Address).delete({ holderId });
  }

  async networkOf(id: string): Promise<VpcNetwork> {
    const vpc = await this.db.unscoped(Vpc).findOneByOrFail({ id });
    const { statusReason, networkId, cidrBlock, hostId } = vpc;
    const owner = { kind: VPC.name, id };
    const address = hostId ? gatewayOf(cidrBlock) : undefined;
    return {
      owner,
      status: statusOf(vpc),
      statusReason,
      networkId,
      cidrBlock,
      hostId,
      routerAddress: hostId ? routerOf(cidrBlock) : EGRESS_BRIDGE.router,
      gateway: { network: owner, address },
      gatewaySource: address ?? hostsRangeOf(cidrBlock),
    };
  }

  /** As text, since making a row of each of thousands would take longer than the rest of a launch. */
  private async usedIn(vpcId: string): Promise<string[]> {
    const sql = 'SELECT address FROM vpc_addresses WHERE vpc_id = $1';
    return (await this.db.query<{ address: string }>(sql, [vpcId])).map(({ address }) => address);
  }
}
