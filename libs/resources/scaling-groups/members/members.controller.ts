import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, PageQuery, Route } from '#platform';
import { GroupMemberDto, presentMember, ProtectDto } from './member.dto.js';
import { GroupMembersService } from './members.service.js';

@ApiTags('Scaling groups')
@CommandGroup('group-member', { about: "A scaling group's instances" })
@Controller()
export class GroupMembersController {
  constructor(private readonly members: GroupMembersService) {}

  @Route('GET /autoscaling/groups/:id/members', {
    id: 'GroupMembers_list',
    summary: "List a group's members",
    access: 'asg:read',
    returns: [GroupMemberDto],
  })
  async list(@Param('id') ref: string, @Query() query: PageQuery) {
    return (await this.members.list(ref, query)).map(presentMember);
  }

  @Route('PATCH /autoscaling/groups/:id/members/:instance_id', {
    id: 'GroupMembers_protect',
    summary: 'Protect a member from scale-in, or stop protecting it',
    access: 'asg:update',
    returns: GroupMemberDto,
  })
  async protect(
    @Param('id') ref: string,
    @Param('instance_id') memberRef: string,
    @Body() request: ProtectDto,
  ) {
    return presentMember(await this.members.protect(ref, memberRef, request.protected));
  }
}
