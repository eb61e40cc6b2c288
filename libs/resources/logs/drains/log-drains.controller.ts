import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import {
  CreateLogDrainDto,
  LogDrainDto,
  presentLogDrain,
  UpdateLogDrainDto,
} from './log-drain.dto.js';
import { LogDrainsService } from './log-drains.service.js';

@ApiTags('Logs')
@CommandGroup('log-drain', { about: 'Sending logs on, by OTLP', aliases: ['drain'] })
@Controller()
export class LogDrainsController {
  constructor(private readonly drains: LogDrainsService) {}

  @Route('POST /log-drains', {
    id: 'LogDrains_create',
    summary: 'Send all new lines to an OTLP endpoint',
    description: 'The drain first sends one line of its own, to see that the endpoint accepts it.',
    access: 'log:update',
    status: 201,
    returns: LogDrainDto,
    waits: true,
  })
  async create(@Body() request: CreateLogDrainDto) {
    return (await this.drains.create(request)).answer(presentLogDrain);
  }

  @Route('GET /log-drains', {
    id: 'LogDrains_list',
    summary: 'List log drains',
    access: 'log:read',
    returns: [LogDrainDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.drains.list(query)).map(presentLogDrain);
  }

  @Route('GET /log-drains/:id', {
    id: 'LogDrains_get',
    summary: 'Show a log drain',
    access: 'log:read',
    returns: LogDrainDto,
  })
  async get(@Param('id') ref: string) {
    return presentLogDrain(await this.drains.get(ref));
  }

  @Route('PATCH /log-drains/:id', {
    id: 'LogDrains_update',
    summary: "Change a log drain's URL or headers",
    description: 'It becomes yours, and goes on from the first line that it has not sent.',
    access: 'log:update',
    returns: LogDrainDto,
    waits: true,
  })
  async update(@Param('id') ref: string, @Body() request: UpdateLogDrainDto) {
    return (await this.drains.update(ref, request)).answer(presentLogDrain);
  }

  @Route('DELETE /log-drains/:id', {
    id: 'LogDrains_delete',
    isDestructive: false,
    summary: 'Delete a log drain',
    access: 'log:update',
    returns: MessageDto,
    waits: true,
  })
  async delete(@Param('id') ref: string) {
    return (await this.drains.delete(ref)).answerDeletion('log drain');
  }
}
