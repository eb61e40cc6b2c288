import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, IfMatch, MessageDto, PageQuery, Route } from '#platform';
import type { ExpectedVersion } from '#platform';
import {
  CreateCronJobDto,
  CronJobDto,
  CronRunDto,
  presentJob,
  presentRun,
  RunsQuery,
  UpdateCronJobDto,
} from './cron-job.dto.js';
import { CronJobsService } from './cron-jobs.service.js';

@ApiTags('Cron')
@CommandGroup('cron', { about: 'Calls on a schedule' })
@Controller()
export class CronJobsController {
  constructor(private readonly jobs: CronJobsService) {}

  @Route('POST /cron/jobs', {
    id: 'CronJobs_create',
    summary: 'Call a URL or a function on a schedule',
    access: 'cron:create',
    status: 201,
    returns: CronJobDto,
  })
  async create(@Body() request: CreateCronJobDto) {
    return presentJob(await this.jobs.create(request));
  }

  @Route('GET /cron/jobs', {
    id: 'CronJobs_list',
    summary: 'List cron jobs',
    access: 'cron:read',
    returns: [CronJobDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.jobs.list(query)).map(presentJob);
  }

  @Route('GET /cron/jobs/:id', {
    id: 'CronJobs_get',
    summary: 'Read a cron job',
    access: 'cron:read',
    returns: CronJobDto,
  })
  async get(@Param('id') ref: string) {
    return presentJob(await this.jobs.get(ref));
  }

  @Route('PUT /cron/jobs/:id', {
    id: 'CronJobs_update',
    summary: 'Change a cron job',
    description: 'A field that is left out or empty stays as it is.',
    access: 'cron:update',
    returns: CronJobDto,
  })
  async update(
    @Param('id') ref: string,
    @Body() request: UpdateCronJobDto,
    @IfMatch() expected: ExpectedVersion,
  ) {
    return presentJob(await this.jobs.update(ref, request, expected));
  }

  @Route('DELETE /cron/jobs/:id', {
    id: 'CronJobs_delete',
    isDestructive: true,
    summary: 'Delete a cron job, with its runs',
    access: 'cron:delete',
    returns: MessageDto,
  })
  async delete(@Param('id') ref: string) {
    await this.jobs.delete(ref);
    return { message: 'The cron job is deleted.' };
  }

  @Route('POST /cron/jobs/:id/pause', {
    id: 'CronJobs_pause',
    summary: 'Pause a cron job',
    description: 'A run that is already due still goes ahead.',
    access: 'cron:update',
    returns: MessageDto,
  })
  async pause(@Param('id') ref: string) {
    await this.jobs.setStatus(ref, 'PAUSED');
    return { message: 'The cron job is paused.' };
  }

  @Route('POST /cron/jobs/:id/resume', {
    id: 'CronJobs_resume',
    summary: 'Resume a cron job',
    description: 'Scheduled times that passed while the job was paused are not made up for.',
    access: 'cron:update',
    returns: MessageDto,
  })
  async resume(@Param('id') ref: string) {
    await this.jobs.setStatus(ref, 'ACTIVE');
    return { message: 'The cron job is active.' };
  }

  @Route('GET /cron/jobs/:id/runs', {
    id: 'CronJobs_listRuns',
    summary: "List a cron job's finished runs, newest first",
    access: 'cron:read',
    returns: [CronRunDto],
  })
  async listRuns(@Param('id') ref: string, @Query() query: RunsQuery) {
    return (await this.jobs.listRuns(ref, query)).map(presentRun);
  }
}
