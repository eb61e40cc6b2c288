import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, PageQuery, Route } from '#platform';
import { MembersService } from '../members/members.service.js';
import { UserDto } from '../users/user.dto.js';
import { BindRoleDto, DefineRoleDto, PermissionDto, presentRole, RoleDto } from './role.dto.js';
import { RolesService } from './roles.service.js';

@ApiTags('Roles')
@CommandGroup('role', { about: 'Sets of permissions' })
@Controller()
export class RolesController {
  constructor(
    private readonly roles: RolesService,
    private readonly members: MembersService,
  ) {}

  @Route('POST /rbac/roles', {
    id: 'Roles_create',
    summary: 'Make a role',
    access: '*',
    status: 201,
    returns: RoleDto,
  })
  async create(@Body() request: DefineRoleDto) {
    return presentRole(await this.roles.create(request));
  }

  @Route('GET /rbac/roles', {
    id: 'Roles_list',
    summary: 'List roles',
    access: '*',
    returns: [RoleDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.roles.list(query)).map(presentRole);
  }

  @Route('GET /rbac/roles/:id', {
    id: 'Roles_get',
    summary: 'Show a role',
    access: '*',
    returns: RoleDto,
  })
  async get(@Param('id') ref: string) {
    return presentRole(await this.roles.get(ref));
  }

  @Route('PUT /rbac/roles/:id', {
    id: 'Roles_redefine',
    summary: 'Redefine a role',
    access: '*',
    returns: RoleDto,
  })
  async redefine(@Param('id') ref: string, @Body() request: DefineRoleDto) {
    return presentRole(await this.roles.redefine(ref, request));
  }

  @Route('DELETE /rbac/roles/:id', {
    id: 'Roles_delete',
    isDestructive: true,
    summary: 'Delete a role that nobody holds',
    description: 'Open invitations with this role are deleted too.',
    access: '*',
    status: 204,
  })
  delete(@Param('id') ref: string) {
    return this.roles.delete(ref);
  }

  @Route('POST /rbac/roles/:id/permissions', {
    id: 'Roles_allow',
    summary: 'Add a permission to a role',
    access: '*',
    status: 204,
  })
  allow(@Param('id') ref: string, @Body() { permission }: PermissionDto) {
    return this.roles.allow(ref, permission);
  }

  @Route('DELETE /rbac/roles/:id/permissions/:permission', {
    id: 'Roles_disallow',
    isDestructive: false,
    summary: 'Take a permission from a role',
    access: '*',
    status: 204,
  })
  disallow(@Param('id') ref: string, @Param('permission') permission: string) {
    return this.roles.disallow(ref, permission);
  }

  @Route('POST /rbac/bindings', {
    id: 'Roles_bind',
    summary: "Change a member's role",
    access: '*',
    status: 204,
  })
  bind(@Body() { user_identifier, role_name }: BindRoleDto) {
    return this.members.changeRole(user_identifier, role_name);
  }

  @Route('GET /rbac/bindings', {
    id: 'Roles_bindings',
    summary: 'List the members with their roles',
    access: '*',
    returns: [UserDto],
  })
  bindings(@Query() query: PageQuery) {
    return this.members.list(query);
  }
}
