import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, PageQuery, Route } from '#platform';
import { DeleteUserQuery, GovernUserDto, presentAccount, UserAccountDto } from './operator.dto.js';
import { UserAdminService } from './user-admin.service.js';
import { UserDeletion } from './user-deletion.js';

@ApiTags('Operators')
@CommandGroup('admin')
@Controller()
export class UserAdminController {
  constructor(
    private readonly users: UserAdminService,
    private readonly deletion: UserDeletion,
  ) {}

  @Route('GET /admin/users', {
    id: 'Operators_users',
    summary: 'List all users',
    access: 'operator',
    returns: [UserAccountDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.users.list(query)).map(presentAccount);
  }

  @Route('PATCH /admin/users/:id', {
    id: 'Operators_setOperator',
    command: 'admin update-user',
    summary: 'Set whether a user, by id or email, is an operator or may create tenants',
    access: 'operator',
    returns: UserAccountDto,
  })
  async update(@Param('id') ref: string, @Body() request: GovernUserDto) {
    return presentAccount(await this.users.update(ref, request));
  }

  @Route('POST /admin/users/:id/disable', {
    id: 'Operators_disableUser',
    isDestructive: true,
    summary: 'Shut a user out, and revoke all their keys',
    description: 'Their streams end within a second. The resources that they made keep running.',
    access: 'operator',
    returns: UserAccountDto,
  })
  async disable(@Param('id') ref: string) {
    return presentAccount(await this.users.disable(ref));
  }

  @Route('POST /admin/users/:id/enable', {
    id: 'Operators_enableUser',
    summary: 'Let a disabled user log in again',
    description: 'They have their roles as before. Their keys stay revoked.',
    access: 'operator',
    returns: UserAccountDto,
  })
  async enable(@Param('id') ref: string) {
    return presentAccount(await this.users.enable(ref));
  }

  @Route('DELETE /admin/users/:id', {
    id: 'Operators_deleteUser',
    isDestructive: true,
    summary: 'Delete a user',
    description:
      'The resources that they made keep running. A tenant that they own is deleted too if it has no resources and no other member. Any other needs `transfer_to`.',
    access: 'operator',
    status: 204,
  })
  delete(@Param('id') ref: string, @Query() query: DeleteUserQuery) {
    return this.deletion.delete(ref, query.transfer_to);
  }

  @Route('DELETE /admin/users/:id/totp', {
    id: 'Operators_resetTotp',
    isDestructive: true,
    summary: 'Remove the second factor of a user who has lost it',
    access: 'operator',
    status: 204,
  })
  resetTotp(@Param('id') ref: string) {
    return this.users.removeSecondFactor(ref);
  }
}
