import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, PageQuery, Route } from '#platform';
import { presentRedrive, RedriveDto, StartRedriveDto } from './redrive.dto.js';
import { RedrivesService } from './redrives.service.js';

@ApiTags('Queues')
@CommandGroup('redrive', { about: 'Moving dead letters back to their queue' })
@Controller()
export class RedrivesController {
  constructor(private readonly redrives: RedrivesService) {}

  @Route('POST /queues/:id/redrives', {
    id: 'Redrives_start',
    summary: 'Move the messages of a dead-letter queue back, or to another queue',
    access: 'queue:write',
    status: 201,
    waits: true,
    returns: RedriveDto,
  })
  async start(@Param('id') ref: string, @Body() request: StartRedriveDto) {
    const { destination_queue_id: destination, max_per_second: perSecond } = request;
    return (await this.redrives.start(ref, destination, perSecond)).answer(presentRedrive);
  }

  @Route('GET /queues/:id/redrives', {
    id: 'Redrives_list',
    summary: "List a queue's redrives, newest first",
    access: 'queue:read',
    returns: [RedriveDto],
  })
  async list(@Param('id') ref: string, @Query() query: PageQuery) {
    return (await this.redrives.list(ref, query)).map(presentRedrive);
  }

  @Route('POST /queues/:id/redrives/:redrive_id/cancel', {
    id: 'Redrives_cancel',
    summary: 'Stop a redrive. What it has moved stays moved',
    access: 'queue:write',
    returns: RedriveDto,
  })
  async cancel(@Param('id') ref: string, @Param('redrive_id') id: string) {
    return presentRedrive(await this.redrives.cancel(id, ref));
  }
}
