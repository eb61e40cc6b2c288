import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { Membership } from './membership.entity.js';

/** Reads one user's memberships, which span tenants. */
@Injectable()
export class MembershipsStore {
  constructor(private readonly db: Database) {}

  async tenantIdsOf(userId: string): Promise<string[]> {
    const memberships = await this.db.unscoped(Membership).findBy({ userId });
    return memberships.map(({ tenantId }) => tenantId);
  }

  /** Keeps the user from being removed from the tenant until the commit. Null for a non-member. */
  lockShared(userId: string, tenantId: string): Promise<Membership | null> {
    const lock = { mode: 'pessimistic_read' } as const;
    return this.db.unscoped(Membership).findOne({ where: { userId, tenantId }, lock });
  }
}
