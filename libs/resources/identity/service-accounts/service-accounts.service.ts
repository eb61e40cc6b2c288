import { Injectable } from '@nestjs/common';
import {
  ApiError,
  assertPermitted,
  currentActor,
  Database,
  Hooks,
  invalidField,
  permits,
  quote,
} from '#platform';
import type { Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { Callers } from '../access/callers.js';
import { Quotas } from '../quotas/quotas.js';
import { allPermissions, permissionFault } from '../roles/permissions.js';
import { grantableOf, isForPeople, limitableKindOf } from './grants.js';
import type { Grant } from './grants.js';
import type { CreateServiceAccountDto, GrantDto } from './service-account.dto.js';
import { ServiceAccount } from './service-account.entity.js';
import { ActorsStore } from '../users/actors.store.js';

const MAX_ACCOUNTS = 500;

const auditedGrantsOf = ({ grants }: ServiceAccount) =>
  grants.map(({ permission, resource }) =>
    resource ? `${permission} on ${resource.name}` : permission,
  );

@Injectable()
export class ServiceAccountsService {
  constructor(
    private readonly db: Database,
    private readonly hooks: Hooks,
    private readonly quotas: Quotas,
    private readonly callers: Callers,
    private readonly actors: ActorsStore,
    private readonly history: History,
  ) {}

  private get accounts() {
    return this.db.owned(ServiceAccount, 'service account');
  }

  async create({ name, grants }: CreateServiceAccountDto): Promise<ServiceAccount> {
    return this.insert({ name, grants: await this.resolve(grants) });
  }

  /** @param ownerId a resource that keeps the account for itself. Users cannot then change it. */
  async insert(fields: Pick<ServiceAccount, 'name' | 'grants'>, ownerId: string | null = null) {
    await this.quotas.lock();
    await this.accounts.assertBelowLimit(MAX_ACCOUNTS);
    const account = await this.accounts.insert({ ...fields, ownerId });
    const details = { name: account.name, grants: auditedGrantsOf(account) };
    await this.history.record('service_account.create', account, details);
    return account;
  }

  list(query: PageQuery): Promise<Page<ServiceAccount>> {
    return this.accounts.page(query);
  }

  get(ref: string): Promise<ServiceAccount> {
    return this.accounts.get(ref);
  }

  ownedBy(ownerId: string): Promise<ServiceAccount[]> {
    return this.accounts.find({ ownerId });
  }

  /** Whoever can make a key of an account can do all that the account can. */
  async lockForNewKey(ref: string): Promise<ServiceAccount> {
    const account = await this.lockUnowned(ref);
    for (const { permission } of account.grants) assertPermitted(permission);
    return account;
  }

  async update(ref: string, grants: GrantDto[]): Promise<ServiceAccount> {
    return this.setGrants(await this.lockUnowned(ref), await this.resolve(grants));
  }

  async setGrants(account: ServiceAccount, grants: Grant[]): Promise<ServiceAccount> {
    await this.accounts.update(account, { grants });
    this.callers.clearCache();
    const details = { name: account.name, grants: auditedGrantsOf(account) };
    await this.history.record('service_account.update', account, details);
    return account;
  }

  async delete(ref: string): Promise<void> {
    await this.remove(await this.lockUnowned(ref));
  }

  /** Its keys go with it. */
  async remove(account: ServiceAccount): Promise<void> {
    await this.accounts.delete(account);
    await this.actors.rememberDeleted({
      id: account.id,
      kind: 'service account',
      name: account.name,
    });
    this.callers.clearCache();
    await this.history.record('service_account.delete', account, { name: account.name });
  }

  /** All that the caller may do, and that a service account can be given. */
  callersGrants(): Grant[] {
    const { permissions } = currentActor();
    return allPermissions()
      .filter((permission) => permits(permissions, permission) && !isForPeople(permission))
      .map((permission) => ({ permission }));
  }

  /** Refuses a caller who would grant more than they hold. */
  async resolve(requested: GrantDto[]): Promise<Grant[]> {
    const grants: Grant[] = [];
    for (const { permission: given, resource: ref } of requested) {
      const permission = given.toLowerCase();
      const refuse = (fault: string) => invalidField('grants', `has ${quote(given)}, ${fault}`);
      const fault = permissionFault(permission);
      if (fault) throw refuse(`which is unknown: ${fault}`);
      if (isForPeople(permission)) throw refuse('which only a person can hold');
      assertPermitted(permission);
      const kind = limitableKindOf(permission);
      if (ref && !kind) throw refuse('which cannot be limited to one resource');
      const [found] = ref && kind ? await this.hooks.call(grantableOf(kind), ref) : [];
      if (ref && !found) throw new Error(`Nothing finds the resources of ${permission}`);
      grants.push(
        found ? { permission, resource: { id: found.id, name: found.name } } : { permission },
      );
    }
    return grants;
  }

  private async lockUnowned(ref: string): Promise<ServiceAccount> {
    const account = await this.accounts.lock(ref);
    if (!account.ownerId) return account;
    const message = `The service account ${quote(account.name)} is kept by the resource ${account.ownerId}. Change that instead.`;
    throw new ApiError('CONFLICT', message);
  }
}
