import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import {
  BYTES_PER_MB,
  CommandGroup,
  invalidField,
  preferredWaitMs,
  Route,
  streamOf,
  textFault,
} from '#platform';
import type { StoredBlob } from '#platform';
import {
  BuildContextDto,
  BuildDto,
  BuildsQuery,
  CONTEXT_DIGEST,
  CreateBuildDto,
  presentBuild,
} from './build.dto.js';
import { BuildsService } from './builds.service.js';
import { BuildContexts } from './contexts/build-contexts.js';
import { CONTEXT_LIMITS, tooLarge } from './contexts/context-rules.js';
import { CONTEXT_KEPT_DAYS } from './contexts/context.entity.js';
import { BuildLogs } from './logs/build-logs.js';

const { packedMb, unpackedMb, entries } = CONTEXT_LIMITS;

function digestIn(param: string): string {
  const digest = param.trim().toLowerCase();
  const fault = textFault(digest, { max: 64, pattern: CONTEXT_DIGEST });
  if (fault) throw invalidField('digest', fault);
  return digest;
}

const presentContext = (blob: StoredBlob): BuildContextDto => ({
  digest: blob.sha256,
  size_bytes: blob.sizeBytes,
});

@ApiTags('Builds')
@CommandGroup('build', { about: 'Builds of images from Dockerfiles' })
@Controller()
export class BuildsController {
  constructor(
    private readonly builds: BuildsService,
    private readonly contexts: BuildContexts,
    private readonly logs: BuildLogs,
  ) {}

  @Route('PUT /builds/contexts/:digest', {
    id: 'Builds_uploadContext',
    command: false,
    summary: 'Upload a context',
    description: `The body is a gzipped tar file, and the digest is its SHA-256 in hex. It may have ${packedMb} MiB, ${unpackedMb} MiB once unpacked, and ${entries} entries. It is kept for ${CONTEXT_KEPT_DAYS} days after its last use.`,
    access: 'build:run',
    returns: BuildContextDto,
    isTraffic: true,
    takesStream: true,
  })
  async uploadContext(@Param('digest') param: string, @Req() http: FastifyRequest) {
    const digest = digestIn(param);
    if (Number(http.raw.headers['content-length']) > packedMb * BYTES_PER_MB) {
      throw tooLarge(`is over ${packedMb} MiB`);
    }
    return presentContext(await this.contexts.upload(streamOf(http), digest));
  }

  @Route('GET /builds/contexts/:digest', {
    id: 'Builds_getContext',
    command: false,
    summary: 'Check that a context is there, and keep it',
    access: 'build:read',
    returns: BuildContextDto,
  })
  async getContext(@Param('digest') param: string) {
    return presentContext(await this.contexts.blobOf(digestIn(param)));
  }

  @Route('POST /builds', {
    id: 'Builds_create',
    summary: 'Build an image from an uploaded context',
    description: 'It answers at once, unless `Prefer` asks it to wait for the end of the build.',
    access: 'build:run',
    status: 201,
    returns: BuildDto,
    waits: true,
  })
  async create(@Body() request: CreateBuildDto, @Req() http: FastifyRequest) {
    const change = await this.builds.create(request);
    return preferredWaitMs(http, 202) > 0 ? change.answer(presentBuild) : presentBuild(change.row);
  }

  @Route('GET /builds', {
    id: 'Builds_list',
    summary: 'List builds, newest first',
    access: 'build:read',
    returns: [BuildDto],
  })
  async list(@Query() query: BuildsQuery) {
    return (await this.builds.list(query)).map(presentBuild);
  }

  @Route('GET /builds/:id', {
    id: 'Builds_get',
    summary: 'Read a build',
    description: "An image's name stands for its newest build, here and in the routes below.",
    access: 'build:read',
    returns: BuildDto,
  })
  async get(@Param('id') ref: string) {
    return presentBuild(await this.builds.get(ref));
  }

  @Route('POST /builds/:id/cancel', {
    id: 'Builds_cancel',
    summary: 'Cancel a build',
    description: 'A build that has succeeded or failed gives a 409.',
    access: 'build:run',
    returns: BuildDto,
    waits: true,
  })
  async cancel(@Param('id') ref: string) {
    return (await this.builds.cancel(ref)).answer(presentBuild);
  }

  @Route('GET /builds/:id/logs', {
    id: 'Builds_logs',
    summary: "Follow a build's log, from its start to the end of the build",
    access: 'build:read',
    returns: 'text/plain',
  })
  async followLog(@Param('id') ref: string) {
    return this.logs.follow(await this.builds.get(ref));
  }
}
