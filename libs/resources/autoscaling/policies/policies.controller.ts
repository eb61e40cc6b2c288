import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, PageQuery, Route } from '#platform';
import { PoliciesService } from './policies.service.js';
import { CreatePolicyDto, POLICY_EXAMPLES, PolicyDto, presentPolicy } from './policy.dto.js';

@ApiTags('Autoscaling')
@CommandGroup('policy', { about: "A group's simple scaling policies" })
@Controller()
export class PoliciesController {
  constructor(private readonly policies: PoliciesService) {}

  @Route('POST /autoscaling/groups/:id/policies', {
    id: 'Policies_create',
    summary: 'Add a policy: target tracking, a step, or a schedule',
    access: 'asg:update',
    status: 201,
    returns: PolicyDto,
    examples: { of: CreatePolicyDto, bodies: POLICY_EXAMPLES },
  })
  async create(@Param('id') groupRef: string, @Body() request: CreatePolicyDto) {
    return presentPolicy(await this.policies.create(groupRef, request));
  }

  @Route('GET /autoscaling/groups/:id/policies', {
    id: 'Policies_list',
    summary: "List a group's policies",
    access: 'asg:read',
    returns: [PolicyDto],
  })
  async list(@Param('id') groupRef: string, @Query() query: PageQuery) {
    const { page, readings } = await this.policies.list(groupRef, query);
    return page.map((policy) => presentPolicy(policy, readings[policy.id]));
  }

  @Route('DELETE /autoscaling/policies/:id', {
    id: 'Policies_delete',
    isDestructive: true,
    summary: 'Delete a policy',
    access: 'asg:update',
    status: 204,
  })
  delete(@Param('id') ref: string) {
    return this.policies.delete(ref);
  }
}
