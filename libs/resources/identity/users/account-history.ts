import { Injectable } from '@nestjs/common';
import { actingAs, currentActor, log } from '#platform';
import { History } from '#resources/history';
import { mainTenantIdOf } from './user.entity.js';
import type { User } from './user.entity.js';

type Details = Record<string, unknown>;

/** Records what concerns a user's account, which belongs to no tenant. */
@Injectable()
export class AccountHistory {
  constructor(private readonly history: History) {}

  /** For a request that came without a key. A user who is in no tenant has only the server's log. */
  async recordByUser(action: `user.${string}`, user: User, details: Details = {}): Promise<void> {
    const tenantId = mainTenantIdOf(user);
    if (!tenantId) return log.info({ user_id: user.id, ...details }, action);
    await actingAs(user.id, tenantId, () => this.history.record(action, user, details));
  }

  /** Both the user's tenant and the operator's get an entry. */
  async recordByOperator(action: `user.${string}`, user: User, details: Details = {}) {
    const own = currentActor().tenantId;
    for (const tenantId of new Set([mainTenantIdOf(user) ?? own, own])) {
      await this.history.record(
        action,
        { id: user.id, tenantId },
        { name: user.email, ...details },
      );
    }
  }
}
