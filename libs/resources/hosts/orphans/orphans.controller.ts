import { Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import { OrphanDto, presentOrphan, StrayDto } from './orphan.dto.js';
import { OrphansService } from './orphans.service.js';

const LIST = {
  summary: 'List what exists and is unknown to the database, as after a restore',
  access: 'operator',
} as const;

const DELETE = {
  isDestructive: true,
  summary: 'Destroy an orphan, and all other orphans of the same resource',
  status: 202,
  access: 'operator',
  returns: MessageDto,
} as const;

@ApiTags('Operators')
@CommandGroup('orphan', { about: 'For operators: what the control database does not know' })
@Controller()
export class OrphansController {
  constructor(private readonly orphans: OrphansService) {}

  @Route('GET /admin/orphans', { id: 'Orphans_list', ...LIST, returns: [OrphanDto] })
  async list(@Query() query: PageQuery) {
    return (await this.orphans.list(query)).map(presentOrphan);
  }

  @Route('DELETE /admin/orphans/:id', { id: 'Orphans_delete', ...DELETE })
  async delete(@Param('id') id: string) {
    await this.orphans.markForDeletion(id);
    return { message: 'It is being removed, and is listed until it is gone.' };
  }

  @Route('GET /admin/strays', {
    id: 'Strays_list',
    command: 'stray list',
    replacedBy: 'GET /admin/orphans',
    ...LIST,
    returns: [StrayDto],
  })
  listStrays(@Query() query: PageQuery) {
    return this.list(query);
  }

  @Route('DELETE /admin/strays/:id', {
    id: 'Strays_condemn',
    command: 'stray condemn',
    replacedBy: 'DELETE /admin/orphans/:id',
    ...DELETE,
  })
  deleteStray(@Param('id') id: string) {
    return this.delete(id);
  }
}
