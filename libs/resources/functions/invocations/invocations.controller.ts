import { Controller, Param, Query } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiTags } from '@nestjs/swagger';
import { BytesBody, CommandGroup, Deferred, Route } from '#platform';
import {
  InvocationDto,
  InvocationsQuery,
  InvokeQuery,
  presentInvocation,
} from './invocation.dto.js';
import { InvocationsService } from './invocations.service.js';
import { MAX_PAYLOAD_BYTES } from '../limits.js';

@ApiTags('Functions')
@CommandGroup('invocation', { about: "A function's calls" })
@Controller()
export class InvocationsController {
  constructor(private readonly invocations: InvocationsService) {}

  @Route('POST /functions/:id/invoke', {
    id: 'Invocations_invoke',
    command: 'function invoke',
    summary: 'Invoke a function',
    description: 'The body is the payload. The answer is 200 also if the function fails.',
    access: 'function:invoke',
    returns: InvocationDto,
    takesBytes: MAX_PAYLOAD_BYTES,
    mayBeAsync: true,
  })
  @ApiConsumes('application/octet-stream', 'text/plain')
  @ApiBody({ required: false, schema: { type: 'string', format: 'binary' } })
  async invoke(
    @Param('id') ref: string,
    @Query() query: InvokeQuery,
    @BytesBody() payload: Buffer,
  ) {
    const { invocation, ended } = await this.invocations.invoke(ref, payload, !query.async);
    const accepted = presentInvocation(invocation);
    if (query.async) return accepted;
    return new Deferred(async () => presentInvocation(await ended()), accepted);
  }

  @Route('GET /functions/:id/logs', {
    id: 'Invocations_list',
    summary: "List a function's invocations with their logs, newest first",
    access: 'function:read',
    returns: [InvocationDto],
  })
  async list(@Param('id') ref: string, @Query() query: InvocationsQuery) {
    return (await this.invocations.list(ref, query)).map(presentInvocation);
  }

  @Route('GET /functions/:id/invocations/:invocation_id', {
    id: 'Invocations_get',
    summary: 'Read an invocation, with its result',
    access: 'function:read',
    returns: InvocationDto,
  })
  async get(@Param('id') ref: string, @Param('invocation_id') id: string) {
    return presentInvocation(await this.invocations.get(ref, id));
  }
}
