import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import { CreateTriggerDto, presentTrigger, TriggerDto } from './trigger.dto.js';
import { TriggersService } from './triggers.service.js';

@ApiTags('Functions')
@CommandGroup('trigger', { about: 'Queues that call a function' })
@Controller()
export class TriggersController {
  constructor(private readonly triggers: TriggersService) {}

  @Route('POST /functions/:id/triggers', {
    id: 'Triggers_create',
    summary: "Invoke a function with each of a queue's messages",
    description: 'Also needs `function:invoke` and `queue:write`.',
    access: 'function:update',
    status: 201,
    returns: TriggerDto,
  })
  async create(@Param('id') ref: string, @Body() request: CreateTriggerDto) {
    return presentTrigger(await this.triggers.create(ref, request));
  }

  @Route('GET /functions/:id/triggers', {
    id: 'Triggers_list',
    summary: 'List the queues that invoke a function',
    access: 'function:read',
    returns: [TriggerDto],
  })
  async list(@Param('id') ref: string, @Query() query: PageQuery) {
    return (await this.triggers.list(ref, query)).map(presentTrigger);
  }

  @Route('DELETE /functions/:id/triggers/:trigger_id', {
    id: 'Triggers_delete',
    isDestructive: true,
    summary: 'Delete a trigger',
    description: 'Messages that the trigger has already received are still processed.',
    access: 'function:update',
    returns: MessageDto,
  })
  async delete(@Param('id') ref: string, @Param('trigger_id') id: string) {
    await this.triggers.delete(ref, id);
    return { message: 'The trigger is deleted.' };
  }
}
