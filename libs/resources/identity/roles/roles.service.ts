import { Injectable } from '@nestjs/common';
import { ApiError, changedFields, currentActor, Database, permits, quote } from '#platform';
import type { Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { Callers } from '../access/callers.js';
import { Membership } from '../members/membership.entity.js';
import { Quotas } from '../quotas/quotas.js';
import { BUILT_IN_ROLES, parsePermissions, permissionsOf } from './permissions.js';
import type { DefineRoleDto } from './role.dto.js';
import { Role } from './role.entity.js';

const MAX_ROLES = 100;

@Injectable()
export class RolesService {
  constructor(
    private readonly db: Database,
    private readonly quotas: Quotas,
    private readonly callers: Callers,
    private readonly history: History,
  ) {}

  private get roles() {
    return this.db.owned(Role, 'role');
  }

  async createBuiltIn(): Promise<void> {
    for (const { name, description } of BUILT_IN_ROLES) {
      await this.roles.insert({ name, description, isBuiltIn: true, permissions: [] });
    }
  }

  async create({ name, description, permissions: given }: DefineRoleDto): Promise<Role> {
    const permissions = parsePermissions(given, 'permissions');
    await this.quotas.lock();
    await this.roles.assertBelowLimit(MAX_ROLES);
    const role = await this.roles.insert({ name, description, permissions });
    await this.history.record('role.create', role, { name, permissions });
    return role;
  }

  list(query: PageQuery): Promise<Page<Role>> {
    return this.roles.page(query);
  }

  get(ref: string): Promise<Role> {
    return this.roles.get(ref);
  }

  /** A role that the caller may give to someone: nobody grants more than they hold. */
  async getGrantable(ref: string): Promise<Role> {
    const role = await this.get(ref);
    if (isOwnerRole(role)) {
      throw new ApiError('FORBIDDEN', 'A tenant has one owner. The role admin allows as much.');
    }
    assertCallerHasPermissionsOf(role);
    return role;
  }

  async redefine(ref: string, { name, description, permissions }: DefineRoleDto): Promise<Role> {
    const fields = { name, description, permissions: parsePermissions(permissions, 'permissions') };
    return this.update(await this.lockEditable(ref), fields);
  }

  async allow(ref: string, permission: string): Promise<void> {
    const role = await this.lockEditable(ref);
    const permissions = parsePermissions([...role.permissions, permission], 'permission');
    await this.update(role, { permissions });
  }

  async disallow(ref: string, permission: string): Promise<void> {
    const role = await this.lockEditable(ref);
    const [removed] = parsePermissions([permission], 'permission');
    await this.update(role, { permissions: role.permissions.filter((held) => held !== removed) });
  }

  async delete(ref: string): Promise<void> {
    const role = await this.lockEditable(ref);
    const memberCount = await this.db.owned(Membership, 'member').count({ roleId: role.id });
    if (memberCount > 0) {
      const message = `${quote(role.name)} is held by ${memberCount} of the members. Bind them to another role first.`;
      throw new ApiError('CONFLICT', message);
    }
    await this.roles.delete(role);
    await this.history.record('role.delete', role, { name: role.name });
  }

  private async lockEditable(ref: string): Promise<Role> {
    const role = await this.roles.lock(ref);
    if (!role.isBuiltIn) return role;
    throw new ApiError('FORBIDDEN', `${role.name} is built in. Make a role of your own instead.`);
  }

  private async update(role: Role, fields: Partial<DefineRoleDto>): Promise<Role> {
    const before = { name: role.name, permissions: role.permissions };
    const { name, permissions } = await this.roles.update(role, fields);
    const changes = changedFields(before, { name, permissions });
    await this.history.record('role.update', role, { name, permissions, changes });
    this.callers.clearCache();
    return role;
  }
}

export const isOwnerRole = (role: Role): boolean => role.isBuiltIn && role.name === 'owner';

export function assertCallerHasPermissionsOf(role: Role): void {
  const lacking = permissionsOf(role).find(
    (permission) => !permits(currentActor().permissions, permission),
  );
  if (!lacking) return;
  throw new ApiError('FORBIDDEN', `The role ${quote(role.name)} has ${lacking}, which you lack.`);
}
