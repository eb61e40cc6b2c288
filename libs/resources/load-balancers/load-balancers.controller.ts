import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, IfMatch, MessageDto, PageQuery, Route } from '#platform';
import {
  BALANCER_EXAMPLES,
  BalancerDto,
  CreateBalancerDto,
  presentBalancer,
} from './load-balancer.dto.js';
import { hasFreshReading } from './load-balancer.entity.js';
import { LoadBalancersService } from './load-balancers.service.js';
import {
  AddTargetDto,
  presentAdded,
  presentTarget,
  TargetAddedDto,
  TargetDto,
} from './target.dto.js';
import { TargetsService } from './targets.service.js';

@ApiTags('Load balancers')
@CommandGroup('lb', { about: 'Load balancers', aliases: ['load-balancer'] })
@Controller()
export class LoadBalancersController {
  constructor(
    private readonly balancers: LoadBalancersService,
    private readonly targets: TargetsService,
  ) {}

  @Route('POST /lb', {
    id: 'LoadBalancers_create',
    summary: 'Make a load balancer',
    description:
      'The answer comes at once, or with `Prefer: wait=30` when the balancer has its `endpoint`.',
    access: 'lb:create',
    status: 202,
    returns: BalancerDto,
    waits: true,
    examples: { of: CreateBalancerDto, bodies: BALANCER_EXAMPLES },
  })
  async create(@Body() request: CreateBalancerDto) {
    const change = await this.balancers.create(request);
    return change.answer(presentBalancer, () => ({
      ...presentBalancer(change.row),
      status: 'DELETED',
    }));
  }

  @Route('GET /lb', {
    id: 'LoadBalancers_list',
    summary: 'List load balancers',
    access: 'lb:read',
    returns: [BalancerDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.balancers.list(query)).map(presentBalancer);
  }

  @Route('GET /lb/:id', {
    id: 'LoadBalancers_get',
    summary: 'Show a load balancer',
    access: 'lb:read',
    returns: BalancerDto,
  })
  async get(@Param('id') ref: string) {
    return presentBalancer(await this.balancers.get(ref));
  }

  @Route('DELETE /lb/:id', {
    id: 'LoadBalancers_delete',
    isDestructive: true,
    summary: 'Delete a load balancer',
    description:
      'The balancer accepts no new connection, and has `drain_seconds` to finish its open ones.',
    access: 'lb:delete',
    returns: MessageDto,
    waits: true,
  })
  async delete(@Param('id') ref: string, @IfMatch() version?: number) {
    return (await this.balancers.delete(ref, version)).answerDeletion('load balancer');
  }

  @Route('POST /lb/:id/targets', {
    id: 'LoadBalancers_addTarget',
    summary: 'Add a target',
    description:
      'The target gets traffic once it has passed two checks, which the answer waits for.',
    access: 'lb:update',
    status: 201,
    returns: TargetAddedDto,
    waits: true,
  })
  async addTarget(@Param('id') ref: string, @Body() to: AddTargetDto, @IfMatch() version?: number) {
    return (await this.targets.add(ref, to, version)).answer(presentAdded);
  }

  @Route('GET /lb/:id/targets', {
    id: 'LoadBalancers_listTargets',
    summary: 'List targets, with their health',
    access: 'lb:read',
    returns: [TargetDto],
  })
  async listTargets(@Param('id') ref: string, @Query() query: PageQuery) {
    const lb = await this.balancers.get(ref);
    return (await this.targets.list(lb, query)).map((it) => presentTarget(it, hasFreshReading(lb)));
  }

  @Route('DELETE /lb/:id/targets/:instance_id', {
    id: 'LoadBalancers_removeTarget',
    isDestructive: false,
    summary: 'Drain a target, and remove it',
    access: 'lb:update',
    returns: MessageDto,
    waits: true,
  })
  async removeTarget(
    @Param('id') ref: string,
    @Param('instance_id') instance: string,
    @IfMatch() version?: number,
  ) {
    return (await this.targets.remove(ref, instance, version)).answer(
      () => ({ message: 'The target is being drained.' }),
      () => ({ message: 'The target is drained and removed.' }),
    );
  }
}
