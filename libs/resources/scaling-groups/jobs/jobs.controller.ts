import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, Route } from '#platform';
import { JobDto, JobsQuery, presentJob, RunJobDto } from './job.dto.js';
import { JobsService } from './jobs.service.js';

@ApiTags('Jobs')
@CommandGroup('job', { about: "Commands that run once from a group's template" })
@Controller()
export class JobsController {
  constructor(private readonly jobs: JobsService) {}

  @Route('POST /autoscaling/groups/:id/jobs', {
    id: 'Jobs_run',
    command: false,
    summary: "Run a command once, from a group's template",
    description: 'If the template has secrets or bindings, this needs `secret:read`.',
    access: 'job:run',
    status: 202,
    returns: JobDto,
    waits: true,
    examples: { of: RunJobDto, bodies: { 'A command': { cmd: ['echo', 'done'] } } },
  })
  async run(@Param('id') groupRef: string, @Body() request: RunJobDto) {
    return (await this.jobs.run(groupRef, request, 'request')).answer(presentJob);
  }

  @Route('GET /jobs', {
    id: 'Jobs_list',
    summary: 'List jobs, newest first',
    access: 'job:read',
    returns: [JobDto],
  })
  async list(@Query() query: JobsQuery) {
    return (await this.jobs.list(query)).map(presentJob);
  }

  @Route('GET /jobs/:id', {
    id: 'Jobs_get',
    summary: 'Read a job',
    access: 'job:read',
    returns: JobDto,
  })
  async get(@Param('id') id: string) {
    return presentJob(await this.jobs.get(id));
  }

  @Route('GET /jobs/:id/logs', {
    id: 'Jobs_logs',
    summary: "Follow a job's output, from its start to its end",
    access: 'job:read',
    returns: 'text/plain',
  })
  logs(@Param('id') id: string) {
    return this.jobs.follow(id);
  }

  @Route('POST /jobs/:id/cancel', {
    id: 'Jobs_cancel',
    summary: 'Stop a job',
    access: 'job:run',
    returns: JobDto,
    waits: true,
  })
  async cancel(@Param('id') id: string) {
    return (await this.jobs.cancel(id)).answer(presentJob);
  }
}
