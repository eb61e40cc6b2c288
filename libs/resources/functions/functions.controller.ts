import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import {
  BytesBody,
  CommandGroup,
  Deferred,
  headerOf,
  IfMatch,
  MessageDto,
  pageOfList,
  PageQuery,
  Postponed,
  Route,
} from '#platform';
import type { ExpectedVersion } from '#platform';
import { CodeValidator } from './code/code-validator.js';
import { MAX_UPLOAD_BYTES, uploadOf } from './code/upload.js';
import { FunctionCreator } from './function-creator.js';
import { FunctionPreflight } from './function-preflight.js';
import {
  CreateFunctionDto,
  CreateFunctionForm,
  FunctionDto,
  presentFunction,
  presentRuntime,
  ReplaceCodeDto,
  ReplaceCodeForm,
  RuntimeDto,
  UpdateFunctionDto,
} from './function.dto.js';
import { FunctionsService } from './functions.service.js';

const contentTypeOf = (request: FastifyRequest) => headerOf(request, 'content-type') ?? '';

@ApiTags('Functions')
@CommandGroup('function', { about: 'Code that runs when it is called' })
@Controller()
export class FunctionsController {
  constructor(
    private readonly functions: FunctionsService,
    private readonly preflight: FunctionPreflight,
    private readonly creator: FunctionCreator,
    private readonly validator: CodeValidator,
  ) {}

  @Route('POST /functions', {
    id: 'Functions_create',
    summary: 'Make a function from a zip',
    access: 'function:create',
    status: 201,
    returns: FunctionDto,
    takesBytes: MAX_UPLOAD_BYTES,
  })
  @ApiConsumes('multipart/form-data')
  @ApiBody({ type: CreateFunctionForm })
  async create(@Req() request: FastifyRequest, @BytesBody() body: Buffer) {
    const upload = await uploadOf(CreateFunctionDto, contentTypeOf(request), body);
    await this.preflight.check(upload.fields);
    return new Postponed((keep) => this.creator.create(upload, (fn) => keep(presentFunction(fn))));
  }

  @Route('GET /functions', {
    id: 'Functions_list',
    summary: 'List functions',
    access: 'function:read',
    returns: [FunctionDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.functions.list(query)).map(presentFunction);
  }

  @Route('GET /function-runtimes', {
    id: 'Functions_listRuntimes',
    summary: 'List the runtimes that a function can have',
    access: 'function:read',
    returns: [RuntimeDto],
  })
  listRuntimes(@Query() query: PageQuery) {
    return pageOfList(this.validator.runtimes, query).map(presentRuntime);
  }

  @Route('GET /functions/:id', {
    id: 'Functions_get',
    summary: 'Read a function',
    access: 'function:read',
    returns: FunctionDto,
  })
  async get(@Param('id') ref: string) {
    return presentFunction(await this.functions.get(ref));
  }

  @Route('PATCH /functions/:id', {
    id: 'Functions_update',
    summary: "Change a function's settings",
    description: 'Invocations that begin after the answer have the new ones.',
    access: 'function:update',
    returns: FunctionDto,
  })
  async update(
    @Param('id') ref: string,
    @Body() request: UpdateFunctionDto,
    @IfMatch() expected: ExpectedVersion,
  ) {
    return presentFunction(await this.functions.update(ref, request, expected));
  }

  @Route('PUT /functions/:id/code', {
    id: 'Functions_replaceCode',
    summary: "Replace a function's zip",
    description: 'Invocations that begin after the answer run the new code.',
    access: 'function:update',
    returns: FunctionDto,
    takesBytes: MAX_UPLOAD_BYTES,
  })
  @ApiConsumes('multipart/form-data')
  @ApiBody({ type: ReplaceCodeForm })
  async replaceCode(
    @Param('id') ref: string,
    @Req() request: FastifyRequest,
    @BytesBody() body: Buffer,
    @IfMatch() expected: ExpectedVersion,
  ) {
    const { id } = await this.functions.get(ref);
    const upload = await uploadOf(ReplaceCodeDto, contentTypeOf(request), body);
    return new Deferred(async () =>
      presentFunction(await this.functions.replaceCode(id, upload, expected)),
    );
  }

  @Route('DELETE /functions/:id', {
    id: 'Functions_delete',
    isDestructive: true,
    summary: 'Delete a function, with its triggers and invocations',
    description: 'Invocations that are running are killed, and those that wait are dropped.',
    access: 'function:delete',
    returns: MessageDto,
    waits: true,
  })
  async delete(@Param('id') ref: string) {
    return (await this.functions.delete(ref)).answerDeletion('function');
  }
}
