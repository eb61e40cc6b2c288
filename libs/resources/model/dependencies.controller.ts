import { Controller, Param } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, Route } from '#platform';
import { DependenciesDto } from './dependencies.dto.js';
import { DependenciesService } from './dependencies.service.js';

@ApiTags('Dependencies')
@CommandGroup('dependency', { about: 'What a resource needs, and what needs it' })
@Controller()
export class DependenciesController {
  constructor(private readonly dependencies: DependenciesService) {}

  @Route('GET /dependencies/:resource_id', {
    id: 'Dependencies_get',
    summary: 'Show what a resource needs, and what needs it',
    description:
      'It takes the id of a resource of any kind, and needs the permission to read that kind.',
    access: 'self',
    returns: DependenciesDto,
  })
  get(@Param('resource_id') id: string) {
    return this.dependencies.get(id);
  }
}
