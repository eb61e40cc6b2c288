import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { In, IsNull } from 'typeorm';
import {
  ApiError,
  brokenConstraint,
  Database,
  FOR_NO_KEY_UPDATE,
  notFound,
  Page,
  pageOf,
  PageQuery,
  quote,
} from '#platform';
import { User } from './user.entity.js';

type UserChange = Partial<
  Pick<User, 'isOperator' | 'mayCreateTenants' | 'disabledAt' | 'homeTenantId' | 'defaultTenantId'>
>;

export const emailTaken = (email: string): ApiError =>
  new ApiError('CONFLICT', `${quote(email)} is already registered. Log in instead.`, {
    fields: { email: 'is taken' },
  });

/** Users belong to no tenant. */
@Injectable()
export class UsersStore {
  constructor(private readonly db: Database) {}

  private get users() {
    return this.db.unscoped(User);
  }

  /** For the caller, who may have been deleted since their key was checked. */
  async get(id: string): Promise<User> {
    const user = await this.users.findOneBy({ id });
    if (!user) throw new ApiError('UNAUTHORIZED', 'This user has been deleted.');
    return user;
  }

  findByIds(ids: string[]): Promise<User[]> {
    return this.users.findBy({ id: In(ids) });
  }

  findByEmail(email: string): Promise<User | null> {
    return this.users.findOneBy({ email });
  }

  findByIdOrEmail(given: string): Promise<User | null> {
    const ref = given.trim();
    return this.users.findOneBy(isUUID(ref, 'loose') ? { id: ref } : { email: ref.toLowerCase() });
  }

  /** As `lock`, by id or email. Throws a 404. */
  async lockByIdOrEmail(ref: string): Promise<User> {
    const found = await this.findByIdOrEmail(ref);
    const user = found && (await this.lock(found.id));
    if (!user) throw notFound('user', ref);
    return user;
  }

  /** Holds the user's row until the commit, without blocking the rows that refer to it. */
  lock(id: string): Promise<User | null> {
    return this.users.findOne({ where: { id }, lock: FOR_NO_KEY_UPDATE });
  }

  lockByEmail(email: string): Promise<User | null> {
    return this.users.findOne({ where: { email }, lock: FOR_NO_KEY_UPDATE });
  }

  /** For operators. */
  pageAll(query: PageQuery): Promise<Page<User>> {
    return pageOf(this.users, query);
  }

  hasOperator(): Promise<boolean> {
    return this.users.existsBy({ isOperator: true, disabledAt: IsNull() });
  }

  /** Throws a 409 if the email address is taken. */
  async insert(fields: Partial<User>): Promise<User> {
    const user = this.users.create(fields);
    await this.users.insert(user).catch((error: unknown) => {
      throw brokenConstraint(error) === 'users_email_key' ? emailTaken(user.email) : error;
    });
    return user;
  }

  async update(id: string, change: UserChange): Promise<void> {
    await this.users.update(id, change);
  }

  async delete(id: string): Promise<void> {
    await this.users.delete(id);
  }

  /** Also unlocks the account. */
  async setPassword(id: string, passwordHash: string): Promise<void> {
    await this.users.update(id, { passwordHash, failedLogins: 0, lockedUntil: null });
  }

  async setLoginFailures(
    id: string,
    failures: Partial<Pick<User, 'failedLogins' | 'lockedUntil'>>,
  ) {
    await this.users.update(id, failures);
  }

  async setDefaultTenant(id: string, defaultTenantId: string): Promise<void> {
    await this.users.update(id, { defaultTenantId });
  }

  /**
   * Call this before memberships are deleted. Those of the users who had the tenant as their
   * default get their personal one, or else the one that they joined first.
   */
  async leaveTenant(userIds: string[], tenantId: string): Promise<void> {
    await this.db.query(
      `UPDATE users SET home_tenant_id = nullif(home_tenant_id, $2), default_tenant_id = (
         SELECT tenant_id FROM memberships WHERE user_id = users.id AND tenant_id <> $2
         ORDER BY tenant_id = default_tenant_id DESC, tenant_id = home_tenant_id DESC, position LIMIT 1)
       WHERE id = ANY($1) AND $2 IN (home_tenant_id, default_tenant_id)`,
      [userIds, tenantId],
    );
  }

  async setDefaultTenantIfNone(id: string, defaultTenantId: string): Promise<void> {
    await this.users.update({ id, defaultTenantId: IsNull() }, { defaultTenantId });
  }
}
