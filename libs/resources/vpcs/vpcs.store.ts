import { Injectable } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import { Database, FOR_UPDATE } from '#platform';
import type { Range } from './cidr-blocks.js';
import { Subnet } from './subnet.entity.js';
import { Vpc } from './vpc.entity.js';

/** Reads and writes VPCs of any tenant, for workers, for operators and for allocating blocks. */
@Injectable()
export class VpcsStore {
  constructor(private readonly db: Database) {}

  private get vpcs() {
    return this.db.unscoped(Vpc);
  }

  get(id: string): Promise<Vpc> {
    return this.vpcs.findOneByOrFail({ id });
  }

  exists(id: string): Promise<boolean> {
    return this.vpcs.existsBy({ id });
  }

  /** Locks the VPCs that are a bridge on one host, oldest first. */
  lockBridged(onlyId?: string): Promise<Vpc[]> {
    return this.vpcs.find({
      where: { hostId: Not(IsNull()), ...(onlyId && { id: onlyId }) },
      order: { position: 'ASC' },
      lock: FOR_UPDATE,
    });
  }

  async update(id: string, fields: Partial<Vpc>): Promise<void> {
    await this.vpcs.update(id, fields);
  }

  async subnetBlocksOf(vpcId: string): Promise<string[]> {
    return (await this.db.unscoped(Subnet).findBy({ vpcId })).map(({ cidrBlock }) => cidrBlock);
  }

  /** The address ranges that VPCs have within these regions. Adjacent blocks come as one range. */
  rangesTakenIn(regions: string[]): Promise<Range[]> {
    return this.db.query<Range>(
      `SELECT lower(run) AS first, upper(run) - 1 AS last FROM unnest((
         SELECT range_agg(int8range(cidr_block - $2::inet, broadcast(cidr_block) - $2::inet, '[]'))
         FROM vpcs WHERE cidr_block && ANY($1::inet[]))) run`,
      [regions, '0.0.0.0'],
    );
  }
}
