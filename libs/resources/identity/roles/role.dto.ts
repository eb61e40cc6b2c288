import { EXAMPLE_ID, Name, Out, Ref, Text, TextList } from '#platform';
import { permissionsOf } from './permissions.js';
import type { Role } from './role.entity.js';

const PERMISSION = { min: 1, max: 64 };

export class DefineRoleDto {
  @Name('Unique in the tenant.', 'deployer') name!: string;
  @Text('What it is for.', 'Launches instances.', { max: 1000, default: '' }) description!: string;
  @TextList('Each is `*` or `kind:verb`.', ['instance:launch', 'instance:read'], {
    maxItems: 200,
    each: PERMISSION,
    default: [],
  })
  permissions!: string[];
}

export class PermissionDto {
  @Text('`*` or `kind:verb`.', 'vpc:read', PERMISSION) permission!: string;
}

export class BindRoleDto {
  @Ref("A member's id or email.", 'you@example.com') user_identifier!: string;
  @Ref("The role's name or id.", 'developer') role_name!: string;
}

export class RoleDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('Unique in the tenant.', 'deployer') name!: string;
  @Out('What it is for.', 'Launches instances.') description!: string;
  @Out('What it allows.', ['instance:launch', 'instance:read']) permissions!: string[];
  @Out('A built-in role cannot be changed.', false) is_built_in!: boolean;
}

export const presentRole = (role: Role): RoleDto => ({
  id: role.id,
  name: role.name,
  description: role.description,
  permissions: permissionsOf(role),
  is_built_in: role.isBuiltIn,
});
