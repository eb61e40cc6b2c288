import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { In } from 'typeorm';
import {
  ApiError,
  brokenConstraint,
  Database,
  FOR_NO_KEY_UPDATE,
  Page,
  pageOf,
  PageQuery,
  quote,
} from '#platform';
import { User } from './user.entity.js';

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

  get(id: string): Promise<User> {
    return this.users.findOneByOrFail({ id });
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
    return this.users.existsBy({ isOperator: true });
  }

  /** Throws a 409 if the email address is taken. */
  async insert(fields: Partial<User>): Promise<User> {
    const user = this.users.create(fields);
    await this.users.insert(user).catch((error: unknown) => {
      throw brokenConstraint(error) === 'users_email_key' ? emailTaken(user.email) : error;
    });
    return user;
  }

  async setOperator(id: string, isOperator: boolean): Promise<void> {
    await this.users.update(id, { isOperator });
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

  /** If the user's default tenant is the one that they have left, the personal one replaces it. */
  async resetDefaultTenant({ id, homeTenantId }: User, leftTenantId: string): Promise<void> {
    await this.users.update(
      { id, defaultTenantId: leftTenantId },
      { defaultTenantId: homeTenantId },
    );
  }
}
