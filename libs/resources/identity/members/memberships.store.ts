import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { Membership } from './membership.entity.js';

/** Memberships beyond the caller's tenant. */
@Injectable()
export class MembershipsStore {
  constructor(private readonly db: Database) {}

  async tenantIdsOf(userId: string): Promise<string[]> {
    const memberships = await this.db.unscoped(Membership).findBy({ userId });
    return memberships.map(({ tenantId }) => tenantId);
  }

  async userIdsIn(tenantId: string): Promise<string[]> {
    const memberships = await this.db.unscoped(Membership).findBy({ tenantId });
    return memberships.map(({ userId }) => userId);
  }

  /** Makes the user a member, if they are none. */
  async setBuiltInRole(userId: string, tenantId: string, role: 'owner' | 'admin'): Promise<void> {
    await this.db.query(
      `INSERT INTO memberships (user_id, tenant_id, role_id)
       SELECT $1, $2, id FROM roles WHERE tenant_id = $2 AND is_built_in AND name = $3
       ON CONFLICT (user_id, tenant_id) DO UPDATE SET role_id = excluded.role_id, updated_at = now()`,
      [userId, tenantId, role],
    );
  }

  async deleteAllOf(userId: string): Promise<void> {
    await this.db.unscoped(Membership).delete({ userId });
  }

  /** Keeps the user from being removed from the tenant until the commit. Null for a non-member. */
  lockShared(userId: string, tenantId: string): Promise<Membership | null> {
    const lock = { mode: 'pessimistic_read' } as const;
    return this.db.unscoped(Membership).findOne({ where: { userId, tenantId }, lock });
  }
}
