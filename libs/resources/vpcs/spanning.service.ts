import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { ApiError, notFound, quote, addWarning } from '#platform';
import { Change, Ledger } from '#reconcile';
import { History } from '#resources/history';
import { haveSwarm, HostsService } from '#resources/hosts';
import { nextGenerationOf } from '#resources/model';
import { AddressesStore } from './addresses.store.js';
import { contains, hostsRangeOf } from './cidr-blocks.js';
import { SPANNING_REASON, statusOf, VPC, Vpc } from './vpc.entity.js';
import { VpcsStore } from './vpcs.store.js';

/**
 * Converts the bridge VPCs of an installation that began on one host to overlays that span all its
 * hosts.
 */
@Injectable()
export class SpanningService {
  constructor(
    private readonly vpcs: VpcsStore,
    private readonly addresses: AddressesStore,
    private readonly ledger: Ledger,
    private readonly hosts: HostsService,
    private readonly history: History,
  ) {}

  /** Without `onlyId`, a VPC that cannot be converted is skipped with a warning. */
  async span(onlyId?: string): Promise<Change<string[]>> {
    if (onlyId && !(isUUID(onlyId, 'loose') && (await this.vpcs.exists(onlyId)))) {
      throw notFound('VPC', onlyId);
    }
    if (!haveSwarm(await this.hosts.all())) {
      throw new ApiError('CONFLICT', 'There is only one host. Add another first.');
    }
    const bridged = await this.vpcs.lockBridged(onlyId);
    const begun: Vpc[] = [];
    for (const vpc of bridged) {
      const obstacle = await this.obstacleOf(vpc);
      const message = obstacle && `The VPC ${quote(vpc.name)} (${vpc.id}) ${obstacle}`;
      if (message && onlyId) throw new ApiError('CONFLICT', message);
      if (message) addWarning(message);
      else begun.push(await this.begin(vpc));
    }
    const ids = begun.map(({ id }) => id);
    const work = begun.map((resource) => ({ kind: VPC, resource }));
    return this.ledger.changeOf(work, ids, () => Promise.resolve(ids));
  }

  private async obstacleOf(vpc: Vpc): Promise<string | undefined> {
    const { id: vpcId, cidrBlock } = vpc;
    const status = statusOf(vpc);
    if (status !== 'active') return `is ${status}.`;
    const range = hostsRangeOf(cidrBlock);
    const held = await this.addresses.inVpc(vpcId);
    const inRange = held.find(({ address }) => contains(range, `${address}/32`));
    return inRange && `must keep ${range} for the hosts, and ${inRange.holderId} is there.`;
  }

  private async begin(vpc: Vpc): Promise<Vpc> {
    if (!vpc.hostId) throw new Error(`The VPC ${vpc.id} spans the hosts already`);
    const spanning = { hostId: vpc.hostId };
    await this.vpcs.update(vpc.id, {
      hostId: null,
      spanning,
      status: 'creating',
      statusReason: SPANNING_REASON,
      ...nextGenerationOf(vpc),
    });
    await this.history.record('vpc.span', vpc, { name: vpc.name });
    return vpc;
  }
}
