import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import { UserDto } from '../users/user.dto.js';
import { InvitationsService } from './invitations.service.js';
import {
  AcceptInvitationDto,
  AddMemberDto,
  InvitationDto,
  presentInvitation,
} from './member.dto.js';
import { MembersService } from './members.service.js';

@ApiTags('Members')
@CommandGroup('member', { about: "The tenant's people and invitations" })
@Controller()
export class MembersController {
  constructor(
    private readonly members: MembersService,
    private readonly invitations: InvitationsService,
  ) {}

  @Route('POST /tenants/:id/members', {
    id: 'Members_add',
    summary: 'Add a user who has an account',
    access: 'identity:create',
    tenantParam: 'id',
    returns: MessageDto,
  })
  async add(@Body() request: AddMemberDto) {
    await this.members.add(request);
    return { message: 'The user is now a member.' };
  }

  @Route('GET /tenants/:id/members', {
    id: 'Members_list',
    summary: 'List the members',
    access: 'identity:read',
    tenantParam: 'id',
    returns: [UserDto],
  })
  list(@Query() query: PageQuery) {
    return this.members.list(query);
  }

  @Route('DELETE /tenants/:id/members/:member', {
    id: 'Members_remove',
    isDestructive: true,
    summary: 'Remove a member, by id or email',
    description: 'The keys and invitations that the member made in this tenant are deleted too.',
    access: 'identity:delete',
    tenantParam: 'id',
    status: 204,
  })
  remove(@Param('member') member: string) {
    return this.members.remove(member);
  }

  @Route('POST /tenants/:id/invitations', {
    id: 'Members_invite',
    summary: 'Invite someone, with or without an account',
    description:
      'Give the token to that person, who registers with it or accepts it within seven days.',
    access: 'identity:create',
    tenantParam: 'id',
    status: 201,
    returns: InvitationDto,
  })
  invite(@Body() request: AddMemberDto) {
    return this.invitations.create(request);
  }

  @Route('GET /tenants/:id/invitations', {
    id: 'Members_listInvitations',
    summary: 'List open invitations',
    access: 'identity:read',
    tenantParam: 'id',
    returns: [InvitationDto],
  })
  async listInvitations(@Query() query: PageQuery) {
    return (await this.invitations.list(query)).map(presentInvitation);
  }

  @Route('DELETE /tenants/:id/invitations/:invitation', {
    id: 'Members_withdraw',
    isDestructive: false,
    summary: 'Withdraw an invitation',
    access: 'identity:delete',
    tenantParam: 'id',
    status: 204,
  })
  withdraw(@Param('invitation') id: string) {
    return this.invitations.withdraw(id);
  }

  @Route('POST /invitations/accept', {
    id: 'Members_accept',
    summary: 'Join a tenant with the account that you have',
    access: 'self',
    returns: MessageDto,
  })
  async accept(@Body() { token }: AcceptInvitationDto) {
    const tenantId = await this.invitations.accept(token);
    return { message: `You are now a member. Send X-Tenant-ID: ${tenantId} to act there.` };
  }
}
