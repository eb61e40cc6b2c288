import { Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import { presentOrphan, StrayDto } from './orphan.dto.js';
import { OrphansService } from './orphans.service.js';

@ApiTags('Operators')
@CommandGroup('stray', { about: 'For operators: what the control database does not know' })
@Controller()
export class OrphansController {
  constructor(private readonly orphans: OrphansService) {}

  @Route('GET /admin/strays', {
    id: 'Strays_list',
    summary: 'List what exists and is unknown to the database, as after a restore',
    access: 'operator',
    returns: [StrayDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.orphans.list(query)).map(presentOrphan);
  }

  @Route('DELETE /admin/strays/:id', {
    id: 'Strays_condemn',
    isDestructive: true,
    summary: 'Destroy a stray, and all else of the same resource',
    status: 202,
    access: 'operator',
    returns: MessageDto,
  })
  async condemn(@Param('id') id: string) {
    await this.orphans.condemn(id);
    return { message: 'It is being removed, and is listed until it is gone.' };
  }
}
