import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { METERED, METERED_COLUMNS } from '#resources/model';
import type { Metered, MeteredRow } from '#resources/model';
import { BALANCER } from '../load-balancer.entity.js';

@Injectable()
export class BalancerMeteringStore {
  constructor(private readonly db: Database) {}

  @Handles(METERED)
  async all(): Promise<Metered[]> {
    const balancers = await this.db.prepared.query<MeteredRow & { hostId: string }>(
      `SELECT ${METERED_COLUMNS}, host_id AS "hostId" FROM load_balancers own`,
    );
    return balancers.map(({ hostId, ...lb }) => ({
      ...lb,
      type: 'load balancer',
      container: { hostId, kind: BALANCER.name, id: lb.id },
    }));
  }
}
