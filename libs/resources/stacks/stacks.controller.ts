import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { BYTES_PER_MB, CommandGroup, PageQuery, preferredWaitMs, Route } from '#platform';
import {
  presentRun,
  presentStep,
  RUN_EXAMPLES,
  StackRunsQuery,
  StackPlanDto,
  StackRunDto,
  ApplyStackDto,
} from './runs/run.dto.js';
import { presentStack, StackDto } from './stack.dto.js';
import { StacksService } from './stacks.service.js';

/** Room for the largest file that the command reads. */
const TAKES_STACK = {
  maxBodyBytes: 5 * BYTES_PER_MB,
  examples: { of: ApplyStackDto, bodies: RUN_EXAMPLES },
};

@ApiTags('Stacks')
@CommandGroup('stack', { about: 'Stacks: applications, and their environments' })
@Controller()
export class StacksController {
  constructor(private readonly stacks: StacksService) {}

  @Route('POST /stacks/plan', {
    id: 'Stacks_plan',
    command: false,
    summary: 'Show what a run would do, and change nothing',
    description: 'It needs the permission to read each kind, and `stack:read` with a `name`.',
    access: 'member',
    returns: StackPlanDto,
    ...TAKES_STACK,
  })
  async plan(@Body() request: ApplyStackDto): Promise<StackPlanDto> {
    return { steps: (await this.stacks.plan(request)).map(presentStep) };
  }

  @Route('POST /stacks/runs', {
    id: 'Stacks_startRun',
    command: false,
    summary: 'Apply a stack',
    description:
      'With a `name`, the resources belong to a stack, which is made if need be, and it needs `stack:apply`. Each change needs the permission of its own route. It answers at once, unless `Prefer` asks it to wait for the end.',
    access: 'member',
    status: 201,
    returns: StackRunDto,
    waits: true,
    ...TAKES_STACK,
  })
  async startRun(@Body() request: ApplyStackDto, @Req() http: FastifyRequest) {
    const change = await this.stacks.start(request);
    return preferredWaitMs(http, 202) > 0 ? change.answer(presentRun) : presentRun(change.row);
  }

  @Route('GET /stacks/runs', {
    id: 'Stacks_listRuns',
    summary: 'List the runs of stacks, newest first',
    access: 'stack:read',
    returns: [StackRunDto],
  })
  async listRuns(@Query() query: StackRunsQuery) {
    return (await this.stacks.listRuns(query)).map(presentRun);
  }

  @Route('GET /stacks/runs/:id', {
    id: 'Stacks_getRun',
    summary: 'Read a run',
    description: "Somebody else's needs `stack:read`.",
    access: 'member',
    returns: StackRunDto,
  })
  async getRun(@Param('id') id: string) {
    return presentRun(await this.stacks.readRun(id));
  }

  @Route('POST /stacks/runs/:id/cancel', {
    id: 'Stacks_cancelRun',
    summary: 'Cancel a run',
    description:
      'It starts no further step, and its builds are canceled. The changes that it has made remain.',
    access: 'stack:apply',
    returns: StackRunDto,
  })
  async cancelRun(@Param('id') id: string) {
    return presentRun(await this.stacks.cancelRun(id));
  }

  @Route('GET /stacks', {
    id: 'Stacks_list',
    summary: 'List stacks',
    access: 'stack:read',
    returns: [StackDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.stacks.list(query)).map(presentStack);
  }

  @Route('GET /stacks/:id', {
    id: 'Stacks_get',
    summary: 'Read a stack',
    access: 'stack:read',
    returns: StackDto,
  })
  async get(@Param('id') ref: string) {
    return presentStack(await this.stacks.get(ref));
  }

  @Route('DELETE /stacks/:id', {
    id: 'Stacks_delete',
    command: false,
    isDestructive: true,
    summary: 'Delete a stack, with all its resources and their data',
    description: 'The answer is the run that does so.',
    access: 'stack:delete',
    returns: StackRunDto,
    waits: true,
  })
  async delete(@Param('id') ref: string) {
    return (await this.stacks.delete(ref)).answer(presentRun);
  }
}
