import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, Route } from '#platform';
import { CreateRuleDto, presentRule, RULE_EXAMPLES, RuleDto } from './rule.dto.js';
import { RulesService } from './rules.service.js';
import {
  CreateGroupDto,
  GroupDto,
  GroupQuery,
  GroupsQuery,
  presentGroup,
} from './security-group.dto.js';
import { SecurityGroupsService } from './security-groups.service.js';

@ApiTags('Security groups')
@CommandGroup('security-group', { about: 'Rules for the traffic of instances and databases' })
@Controller()
export class SecurityGroupsController {
  constructor(
    private readonly groups: SecurityGroupsService,
    private readonly rules: RulesService,
  ) {}

  @Route('POST /security-groups', {
    id: 'SecurityGroups_create',
    summary: 'Make a security group',
    description: 'Until it has rules, its members accept no connection.',
    access: 'sg:create',
    status: 201,
    returns: GroupDto,
  })
  async create(@Body() request: CreateGroupDto) {
    return presentGroup(await this.groups.create(request));
  }

  @Route('GET /security-groups', {
    id: 'SecurityGroups_list',
    summary: 'List security groups',
    access: 'sg:read',
    returns: [GroupDto],
  })
  async list(@Query() query: GroupsQuery) {
    return (await this.groups.list(query)).map(presentGroup);
  }

  @Route('GET /security-groups/:id', {
    id: 'SecurityGroups_get',
    summary: 'Show a security group',
    access: 'sg:read',
    returns: GroupDto,
  })
  async get(@Param('id') ref: string, @Query() { vpc_id }: GroupQuery) {
    return presentGroup(await this.groups.view(ref, vpc_id));
  }

  @Route('DELETE /security-groups/:id', {
    id: 'SecurityGroups_delete',
    isDestructive: true,
    summary: 'Delete a security group, and its rules',
    description: "A group that has members, or that another group's rule names, is a 409.",
    access: 'sg:delete',
    status: 204,
  })
  delete(@Param('id') ref: string, @Query() { vpc_id }: GroupQuery) {
    return this.groups.delete(ref, vpc_id);
  }

  @Route('POST /security-groups/:id/rules', {
    id: 'SecurityGroups_addRule',
    summary: 'Allow some traffic',
    description:
      'Give either `cidr` or `source_group_id`. The answer waits until every member has the change.',
    access: 'sg:update',
    status: 201,
    returns: RuleDto,
    waits: true,
    examples: { of: CreateRuleDto, bodies: RULE_EXAMPLES },
  })
  async addRule(@Param('id') ref: string, @Query() query: GroupQuery, @Body() rule: CreateRuleDto) {
    const group = await this.groups.lock(ref, query.vpc_id);
    return (await this.rules.add(group, rule)).answer(presentRule);
  }

  @Route('DELETE /security-groups/rules/:id', {
    id: 'SecurityGroups_removeRule',
    isDestructive: true,
    summary: 'Remove a rule',
    description:
      'Connections that are open stay open. The answer waits until every member has the change.',
    access: 'sg:update',
    status: 204,
    waits: true,
  })
  async removeRule(@Param('id') id: string) {
    return (await this.rules.remove(id)).answerDeletion('rule');
  }
}
