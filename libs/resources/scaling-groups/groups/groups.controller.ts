import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, IfMatch, PageQuery, Route } from '#platform';
import type { ExpectedVersion } from '#platform';
import { DecisionDto, presentDecision } from '../decisions/decision.dto.js';
import { DecisionsStore } from '../decisions/decisions.store.js';
import { TemplateDto } from '../templates/template.dto.js';
import { GroupCreator } from './group-creator.js';
import {
  CreateScalingGroupDto,
  GROUP_EXAMPLES,
  presentGroup,
  ScalingGroupDto,
  UpdateScalingGroupDto,
} from './group.dto.js';
import { GroupsService } from './groups.service.js';

@ApiTags('Scaling groups')
@CommandGroup('group', { about: 'Scaling groups', aliases: ['scaling-group'] })
@Controller()
export class ScalingGroupsController {
  constructor(
    private readonly groups: GroupsService,
    private readonly creator: GroupCreator,
    private readonly decisions: DecisionsStore,
  ) {}

  @Route('POST /autoscaling/groups', {
    id: 'ScalingGroups_create',
    summary: 'Make a scaling group',
    access: 'asg:create',
    status: 201,
    returns: ScalingGroupDto,
    waits: true,
    examples: { of: CreateScalingGroupDto, bodies: GROUP_EXAMPLES },
  })
  async create(@Body() request: CreateScalingGroupDto) {
    return (await this.creator.create(request)).answer(presentGroup);
  }

  @Route('GET /autoscaling/groups', {
    id: 'ScalingGroups_list',
    summary: 'List scaling groups',
    access: 'asg:read',
    returns: [ScalingGroupDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.groups.list(query)).map(presentGroup);
  }

  @Route('GET /autoscaling/groups/:id', {
    id: 'ScalingGroups_get',
    summary: 'Read a scaling group',
    access: 'asg:read',
    returns: ScalingGroupDto,
  })
  async get(@Param('id') ref: string) {
    return presentGroup(await this.groups.get(ref));
  }

  @Route('PATCH /autoscaling/groups/:id', {
    id: 'ScalingGroups_update',
    summary: 'Change a scaling group',
    description: 'A field that is left out stays as it is. A change to the template is rolled out.',
    access: 'asg:update',
    returns: ScalingGroupDto,
    waits: true,
    examples: {
      of: UpdateScalingGroupDto,
      bodies: { 'Its size': { desired_count: 3 }, 'A rollout': { env: ['RELEASE=2'] } },
    },
  })
  async update(
    @Param('id') ref: string,
    @Body() request: UpdateScalingGroupDto,
    @IfMatch() expected: ExpectedVersion,
  ) {
    return (await this.groups.update(ref, request, expected)).answer(presentGroup);
  }

  @Route('PUT /autoscaling/groups/:id/template', {
    id: 'ScalingGroups_rollOut',
    summary: 'Roll out a whole new template',
    description: 'The same one again replaces every member, and resumes a halted rollout.',
    access: 'asg:update',
    returns: ScalingGroupDto,
    waits: true,
    examples: { of: TemplateDto, bodies: { 'An image': { image: 'cloudyard/toolbox' } } },
  })
  async rollOut(
    @Param('id') ref: string,
    @Body() request: TemplateDto,
    @IfMatch() expected: ExpectedVersion,
  ) {
    return (await this.groups.rollOut(ref, request, expected)).answer(presentGroup);
  }

  @Route('DELETE /autoscaling/groups/:id', {
    id: 'ScalingGroups_delete',
    isDestructive: true,
    summary: 'Delete a scaling group, with its members',
    access: 'asg:delete',
    status: 204,
    waits: true,
  })
  async delete(@Param('id') ref: string, @IfMatch() expected: ExpectedVersion) {
    return (await this.groups.delete(ref, expected)).answerDeletion('scaling group');
  }

  @Route('GET /autoscaling/groups/:id/decisions', {
    id: 'ScalingGroups_listDecisions',
    summary: "List the changes of a group's desired count, newest first",
    access: 'asg:read',
    returns: [DecisionDto],
  })
  async listDecisions(@Param('id') ref: string, @Query() query: PageQuery) {
    const group = await this.groups.get(ref);
    return (await this.decisions.pageOf(group, query)).map(presentDecision);
  }
}
