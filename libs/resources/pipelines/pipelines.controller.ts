import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import {
  BYTES_PER_MB,
  BytesBody,
  CommandGroup,
  headerOf,
  IfMatch,
  PageQuery,
  Route,
} from '#platform';
import type { ExpectedVersion } from '#platform';
import {
  CreatePipelineDto,
  PIPELINE_EXAMPLES,
  PipelineDto,
  presentPipeline,
  UpdatePipelineDto,
} from './pipeline.dto.js';
import { PipelinesService } from './pipelines.service.js';
import { presentRun, PushAnswerDto } from './runs/run.dto.js';
import { WebhooksService } from './webhooks/webhooks.service.js';

@ApiTags('Pipelines')
@CommandGroup('pipeline', { about: 'Builds from git' })
@Controller()
export class PipelinesController {
  constructor(
    private readonly pipelines: PipelinesService,
    private readonly webhooks: WebhooksService,
  ) {}

  @Route('POST /pipelines', {
    id: 'Pipelines_create',
    summary: 'Define a pipeline',
    access: 'pipeline:create',
    status: 201,
    returns: PipelineDto,
    examples: { of: CreatePipelineDto, bodies: PIPELINE_EXAMPLES },
  })
  async create(@Body() request: CreatePipelineDto) {
    return presentPipeline(await this.pipelines.create(request));
  }

  @Route('GET /pipelines', {
    id: 'Pipelines_list',
    summary: 'List pipelines',
    access: 'pipeline:read',
    returns: [PipelineDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.pipelines.list(query)).map(presentPipeline);
  }

  @Route('GET /pipelines/:id', {
    id: 'Pipelines_get',
    summary: 'Read a pipeline',
    access: 'pipeline:read',
    returns: PipelineDto,
  })
  async get(@Param('id') ref: string) {
    return presentPipeline(await this.pipelines.get(ref));
  }

  @Route('PUT /pipelines/:id', {
    id: 'Pipelines_update',
    summary: 'Change a pipeline',
    description:
      'A field that is left out or empty stays as it is, and `config` is replaced whole. Existing runs are not affected.',
    access: 'pipeline:update',
    returns: PipelineDto,
  })
  async update(
    @Param('id') ref: string,
    @Body() request: UpdatePipelineDto,
    @IfMatch() expected: ExpectedVersion,
  ) {
    return presentPipeline(await this.pipelines.update(ref, request, expected));
  }

  @Route('DELETE /pipelines/:id', {
    id: 'Pipelines_delete',
    isDestructive: true,
    summary: 'Delete a pipeline, with its runs',
    description: 'A run that is under way is stopped first.',
    access: 'pipeline:delete',
    status: 204,
    waits: true,
  })
  async delete(@Param('id') ref: string) {
    return (await this.pipelines.delete(ref)).answerDeletion('pipeline');
  }

  @Route('POST /pipelines/:id/webhook/:provider', {
    id: 'Pipelines_webhook',
    command: false,
    summary: 'Receive a push or a pull request from GitHub, GitLab or Gitea',
    description:
      'The pipeline is named by its id, and `provider` is `github`, `gitlab` or `gitea`. A wrong signature or token is a 401.',
    access: 'open',
    status: 202,
    returns: PushAnswerDto,
    takesBytes: 10 * BYTES_PER_MB,
  })
  async webhook(
    @Param('id') id: string,
    @Param('provider') provider: string,
    @BytesBody() body: Buffer,
    @Req() request: FastifyRequest,
  ): Promise<PushAnswerDto> {
    const header = (name: string) => headerOf(request, name.toLowerCase());
    const run = await this.webhooks.receive(id, provider, { header, body });
    return typeof run === 'object' ? presentRun(run) : { status: run ?? 'ignored' };
  }
}
