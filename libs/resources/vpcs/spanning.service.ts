import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { IsNull, Not } from 'typeorm';
import { ApiError, Database, FOR_UPDATE, notFound, quote, remark } from '#platform';
import { Change, Ledger } from '#reconcile';
import { History } from '#resources/history';
import { haveSwarm, HostsService } from '#resources/hosts';
import { nextGenerationOf } from '#resources/model';
import { Address } from './address.entity.js';
import { contains, hostsRangeOf } from './blocks.js';
import { statusOf, VPC, Vpc } from './vpc.entity.js';

/** Lets the VPCs of an installation that began on one host span all that it has now. */
@Injectable()
export class SpanningService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly hosts: HostsService,
    private readonly history: History,
  ) {}

  private get vpcs() {
    return this.db.unscoped(Vpc);
  }

  /** Of all VPCs, those that cannot are left out with a warning. */
  async span(onlyId?: string): Promise<Change<string[]>> {
    if (onlyId && !(isUUID(onlyId, 'loose') && (await this.vpcs.existsBy({ id: onlyId })))) {
      throw notFound('VPC', onlyId);
    }
    if (!haveSwarm(await this.hosts.all())) {
      throw new ApiError('CONFLICT', 'There is only one host. Add another first.');
    }
    const bridged = await this.vpcs.find({
      where: { hostId: Not(IsNull()), ...(onlyId && { id: onlyId }) },
      order: { position: 'ASC' },
      lock: FOR_UPDATE,
    });
    const begun: Vpc[] = [];
    for (const vpc of bridged) {
      const obstacle = await this.obstacleOf(vpc);
      const message = obstacle && `The VPC ${quote(vpc.name)} (${vpc.id}) ${obstacle}`;
      if (message && onlyId) throw new ApiError('CONFLICT', message);
      if (message) remark(message);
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
    const held = await this.db.unscoped(Address).findBy({ vpcId });
    const squatter = held.find(({ address }) => contains(range, `${address}/32`));
    return squatter && `must keep ${range} for the hosts, and ${squatter.holderId} is there.`;
  }

  private async begin(vpc: Vpc): Promise<Vpc> {
    const statusReason = 'It is being made to span the hosts.';
    const spanning = { hostId: vpc.hostId ?? '' };
    await this.vpcs.update(vpc.id, {
      hostId: null,
      spanning,
      status: 'creating',
      statusReason,
      ...nextGenerationOf(vpc),
    });
    await this.history.record('vpc.span', vpc, { name: vpc.name });
    return vpc;
  }
}
