import { Injectable } from '@nestjs/common';
import { ApiError, changedFields, currentActor, Database, Page, PageQuery, quote } from '#platform';
import { Callers } from '../access/callers.js';
import { KeysService } from '../keys/keys.service.js';
import { InvitationsStore } from '../members/invitations.store.js';
import { PasswordResetsStore } from '../password-resets/password-resets.store.js';
import { SecondFactorsStore } from '../second-factors/second-factors.store.js';
import { AccountHistory } from '../users/account-history.js';
import type { User } from '../users/user.entity.js';
import { UsersStore } from '../users/users.store.js';
import type { GovernUserDto } from './operator.dto.js';

const rightsOf = (user: User) => ({
  is_operator: user.isOperator,
  may_create_tenants: user.mayCreateTenants,
});

/** What a platform operator does to users. Each method takes a user's id or email. */
@Injectable()
export class UserAdminService {
  constructor(
    private readonly db: Database,
    private readonly users: UsersStore,
    private readonly keys: KeysService,
    private readonly resets: PasswordResetsStore,
    private readonly invitations: InvitationsStore,
    private readonly secondFactors: SecondFactorsStore,
    private readonly callers: Callers,
    private readonly history: AccountHistory,
  ) {}

  list(query: PageQuery): Promise<Page<User>> {
    return this.users.pageAll(query);
  }

  async update(ref: string, request: GovernUserDto): Promise<User> {
    await this.db.lock('operators');
    const user = await this.users.lockByIdOrEmail(ref);
    await this.users.update(user.id, {
      isOperator: request.is_operator ?? user.isOperator,
      mayCreateTenants: request.may_create_tenants ?? user.mayCreateTenants,
    });
    await this.assertOperatorRemains();
    const updated = await this.users.get(user.id);
    const changes = changedFields(rightsOf(user), rightsOf(updated));
    const action = request.is_operator === undefined ? 'user.update' : 'user.set_operator';
    await this.history.recordByOperator(action, user, { ...rightsOf(updated), changes });
    this.callers.clearCache();
    return updated;
  }

  async disable(ref: string): Promise<User> {
    const user = await this.shutOut(ref);
    if (!user.disabledAt) await this.history.recordByOperator('user.disable', user);
    return this.users.get(user.id);
  }

  async enable(ref: string): Promise<User> {
    const user = await this.users.lockByIdOrEmail(ref);
    if (!user.disabledAt) return user;
    // A request that was under way as they were disabled may have made another key.
    await this.revokeAllOf(user);
    await this.users.update(user.id, { disabledAt: null });
    await this.history.recordByOperator('user.enable', user);
    return this.users.get(user.id);
  }

  /** Disables and locks a user, and resolves to them as they were. */
  async shutOut(ref: string): Promise<User> {
    await this.db.lock('operators');
    const user = await this.users.lockByIdOrEmail(ref);
    if (user.id === currentActor().userId) {
      throw new ApiError('CONFLICT', 'This is your own account. Ask another operator.');
    }
    await this.users.update(user.id, { disabledAt: user.disabledAt ?? new Date() });
    await this.assertOperatorRemains();
    await this.revokeAllOf(user);
    return user;
  }

  async removeSecondFactor(ref: string): Promise<void> {
    const user = await this.users.lockByIdOrEmail(ref);
    if (!(await this.secondFactors.delete(user.id))) {
      throw new ApiError('CONFLICT', `${quote(user.email)} has no second factor.`);
    }
    await this.history.recordByOperator('user.totp_reset', user);
  }

  private async revokeAllOf({ id: userId }: User): Promise<void> {
    await this.keys.revokeAll({ userId });
    await this.resets.deleteAllOf(userId);
    await this.invitations.deleteMadeBy({ userId });
  }

  private async assertOperatorRemains(): Promise<void> {
    if (await this.users.hasOperator()) return;
    throw new ApiError('CONFLICT', 'This is the last operator. Appoint another first.');
  }
}
