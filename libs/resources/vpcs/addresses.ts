import { Injectable } from '@nestjs/common';
import { ApiError, EGRESS_BRIDGE, quote } from '#platform';
import { withReason } from '#reconcile';
import { OrphansService } from '#resources/hosts';
import { AddressesStore } from './addresses.store.js';
import { freeAddress, gatewayOf, hostsRangeOf, routerOf } from './cidr-blocks.js';
import { Subnet } from './subnet.entity.js';
import { statusOf, VPC, Vpc } from './vpc.entity.js';
import { VpcsStore } from './vpcs.store.js';

/** The VPC and the subnet of a new resource. The VPC is locked until the commit. */
export interface NetworkLocation {
  vpc: Vpc;
  subnet?: Subnet;
}

/** What the reconciler of a resource needs to know of the resource's VPC. */
export interface VpcNetwork extends Pick<
  Vpc,
  'statusReason' | 'networkId' | 'cidrBlock' | 'hostId'
> {
  status: ReturnType<typeof statusOf>;
  owner: { kind: string; id: string };
  /** Traffic to a host's loopback is relayed from this address. */
  routerAddress: string;
  /** Where a host's gateway container is. On an overlay each host has its own. */
  gateway: { network: VpcNetwork['owner']; address?: string };
  /** The address or the block that gateway containers send from. */
  gatewaySource: string;
}

/** The status reason of a resource whose VPC is not yet active. */
export const waitingForVpc = ({ statusReason }: VpcNetwork): string =>
  withReason('Waiting for its VPC.', statusReason);

@Injectable()
export class Addresses {
  constructor(
    private readonly store: AddressesStore,
    private readonly vpcs: VpcsStore,
    private readonly orphans: OrphansService,
  ) {}

  /**
   * Without a subnet, addresses outside every subnet are allocated first, so that the subnets keep
   * theirs.
   */
  async allocate({ vpc, subnet }: NetworkLocation, holderId: string): Promise<string> {
    const { id: vpcId, cidrBlock } = vpc;
    const used = await this.store.usedIn(vpcId);
    const subnetBlocks = subnet ? [] : await this.vpcs.subnetBlocksOf(vpcId);
    const block = (subnet ?? vpc).cidrBlock;
    const excluded = (await this.orphans.blocks()).filter((it) => it.endsWith('/32'));
    if (!vpc.hostId) excluded.push(hostsRangeOf(cidrBlock));

    const address =
      freeAddress(cidrBlock, block, used, [...excluded, ...subnetBlocks]) ??
      freeAddress(cidrBlock, block, used, excluded);
    if (!address) {
      const full = subnet ? `subnet ${quote(subnet.name)}` : `VPC ${quote(vpc.name)}`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', `The ${full} (${block}) has no free address.`);
    }
    await this.store.insert({ vpcId, address, subnetId: subnet?.id ?? null, holderId });
    return address;
  }

  /** For a holder that stays. Deleting a holder's row frees its addresses. */
  async release(holderId: string): Promise<void> {
    await this.store.deleteHeldBy(holderId);
  }

  /** Each of the two then holds the addresses that the other did. */
  async swap(oneId: string, otherId: string): Promise<void> {
    await this.store.swapHolders(oneId, otherId);
  }

  async networkOf(id: string): Promise<VpcNetwork> {
    const vpc = await this.vpcs.get(id);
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
}
