import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, IfMatch, MessageDto, PageQuery, Route } from '#platform';
import type { ExpectedVersion, RouteSpec } from '#platform';
import { GroupCreator } from '../groups/group-creator.js';
import { GroupsService } from '../groups/groups.service.js';
import {
  CreateDeploymentDto,
  DEPLOYMENT_EXAMPLES,
  DeploymentDto,
  presentDeployment,
  ScaleDto,
} from './deployment.dto.js';

const SCALE: Omit<RouteSpec, 'id'> = {
  summary: 'Set the number of replicas',
  description:
    'If the deployment has been given bounds or an autoscaler, the number must be within those bounds.',
  access: 'container:scale',
  returns: MessageDto,
  waits: true,
};

@ApiTags('Deployments')
@CommandGroup('deployment', { about: 'Scaling groups, by the name that Kubernetes has for them' })
@Controller()
export class DeploymentsController {
  constructor(
    private readonly groups: GroupsService,
    private readonly creator: GroupCreator,
  ) {}

  @Route('POST /containers/deployments', {
    id: 'Deployments_create',
    summary: 'Keep a number of replicas running',
    description:
      'A deployment is a scaling group, and `/autoscaling/groups` has it under the same id.',
    access: 'container:create',
    status: 201,
    returns: DeploymentDto,
    waits: true,
    examples: { of: CreateDeploymentDto, bodies: DEPLOYMENT_EXAMPLES },
  })
  async create(@Body() request: CreateDeploymentDto) {
    const { replicas } = request;
    const size = {
      min_instances: 0,
      max_instances: Math.max(replicas, 1),
      desired_count: replicas,
    };
    const change = await this.creator.create({ ...request, ...size }, { hasOwnBounds: false });
    return change.answer(presentDeployment);
  }

  @Route('GET /containers/deployments', {
    id: 'Deployments_list',
    summary: 'List deployments',
    access: 'container:read',
    returns: [DeploymentDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.groups.list(query)).map(presentDeployment);
  }

  @Route('GET /containers/deployments/:id', {
    id: 'Deployments_get',
    summary: 'Read a deployment',
    access: 'container:read',
    returns: DeploymentDto,
  })
  async get(@Param('id') ref: string) {
    return presentDeployment(await this.groups.get(ref));
  }

  @Route('PUT /containers/deployments/:id/scale', { id: 'Deployments_scale', ...SCALE })
  async scale(
    @Param('id') ref: string,
    @Body() { replicas }: ScaleDto,
    @IfMatch() expected: ExpectedVersion,
  ) {
    return (await this.groups.scale(ref, replicas, expected)).answer((group) => ({
      message: `Replicas: ${group.desiredCount} desired, ${group.readyCount} ready.`,
    }));
  }

  @Route('POST /containers/deployments/:id/scale', {
    id: 'Deployments_scaleByPost',
    command: false,
    ...SCALE,
  })
  scaleByPost(
    @Param('id') ref: string,
    @Body() request: ScaleDto,
    @IfMatch() expected: ExpectedVersion,
  ) {
    return this.scale(ref, request, expected);
  }

  @Route('DELETE /containers/deployments/:id', {
    id: 'Deployments_delete',
    isDestructive: true,
    summary: 'Delete a deployment, with its replicas',
    access: 'container:delete',
    returns: MessageDto,
    waits: true,
  })
  async delete(@Param('id') ref: string, @IfMatch() expected: ExpectedVersion) {
    return (await this.groups.delete(ref, expected)).answerDeletion('deployment');
  }
}
