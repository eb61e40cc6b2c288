import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { CommandGroup, PageQuery, preferredWaitMs, Route } from '#platform';
import type { Change } from '#reconcile';
import { RunLogsService } from '../logs/run-logs.service.js';
import {
  PipelineLogDto,
  PipelineRunDto,
  PipelineStepDto,
  presentLog,
  presentRun,
  presentStep,
  RunLogsQuery,
  RunStreamQuery,
  StartRunDto,
  StepsQuery,
} from './run.dto.js';
import type { PipelineRun } from './run.entity.js';
import { RunsService } from './runs.service.js';

const ON_WAITING = 'It answers at once, unless `Prefer` asks it to wait for the end of the run.';

/** A run can take any time, so as with a 202, the answer waits for it only on request. */
const answerWithRun = (change: Change<PipelineRun>, request: FastifyRequest) =>
  preferredWaitMs(request, 202) > 0 ? change.answer(presentRun) : presentRun(change.row);

@ApiTags('Pipelines')
@CommandGroup('run', { about: "A pipeline's runs" })
@Controller()
export class PipelineRunsController {
  constructor(
    private readonly runs: RunsService,
    private readonly logs: RunLogsService,
  ) {}

  @Route('POST /pipelines/:id/runs', {
    id: 'PipelineRuns_start',
    summary: 'Run a pipeline',
    description: ON_WAITING,
    access: 'pipeline:run',
    status: 201,
    returns: PipelineRunDto,
    waits: true,
  })
  async start(@Param('id') ref: string, @Body() request: StartRunDto, @Req() http: FastifyRequest) {
    return answerWithRun(await this.runs.start(ref, request), http);
  }

  @Route('GET /pipelines/:id/runs', {
    id: 'PipelineRuns_list',
    summary: "List a pipeline's runs, newest first",
    access: 'pipeline:read',
    returns: [PipelineRunDto],
  })
  async list(@Param('id') ref: string, @Query() query: PageQuery) {
    return (await this.runs.list(ref, query)).map(presentRun);
  }

  @Route('GET /pipelines/runs/:id', {
    id: 'PipelineRuns_get',
    summary: 'Read a run',
    access: 'pipeline:read',
    returns: PipelineRunDto,
  })
  async get(@Param('id') id: string) {
    return presentRun(await this.runs.get(id));
  }

  @Route('POST /pipelines/runs/:id/cancel', {
    id: 'PipelineRuns_cancel',
    summary: 'Cancel a run',
    description:
      'The run is `CANCELED` once its steps have exited. A run that has already ended otherwise gives a 409.',
    access: 'pipeline:run',
    returns: PipelineRunDto,
    waits: true,
  })
  async cancel(@Param('id') id: string) {
    return (await this.runs.cancel(id)).answer(presentRun);
  }

  @Route('POST /pipelines/runs/:id/rerun', {
    id: 'PipelineRuns_rerun',
    summary: "Run a finished run's commit again",
    description: `The new run has the pipeline's present config. ${ON_WAITING}`,
    access: 'pipeline:run',
    status: 201,
    returns: PipelineRunDto,
    waits: true,
  })
  async rerun(@Param('id') id: string, @Req() http: FastifyRequest) {
    return answerWithRun(await this.runs.rerun(id), http);
  }

  @Route('GET /pipelines/runs/:id/steps', {
    id: 'PipelineRuns_steps',
    summary: "List a run's steps, in the order of its config",
    access: 'pipeline:read',
    returns: [PipelineStepDto],
  })
  async steps(@Param('id') id: string, @Query() query: StepsQuery) {
    return (await this.runs.listSteps(id, query)).map(presentStep);
  }

  @Route('GET /pipelines/runs/:id/logs', {
    id: 'PipelineRuns_readLog',
    command: 'run log-chunks',
    summary: "Read a run's log, oldest first",
    access: 'pipeline:read',
    returns: [PipelineLogDto],
  })
  async readLog(@Param('id') id: string, @Query() query: RunLogsQuery) {
    return (await this.logs.page(id, query)).map(presentLog);
  }

  @Route('GET /pipelines/runs/:id/logs/stream', {
    id: 'PipelineRuns_followLog',
    command: 'run logs',
    summary: "Follow a run's log, from its start to the end of the run",
    description:
      'Unless one step is asked for, a line `==> stage/name` tells whose output follows.',
    access: 'pipeline:read',
    returns: 'text/plain',
  })
  followLog(@Param('id') id: string, @Query() query: RunStreamQuery) {
    return this.logs.follow(id, query.step);
  }
}
