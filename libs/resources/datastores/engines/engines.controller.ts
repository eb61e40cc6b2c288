import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, Route } from '#platform';
import { EngineDto } from './engine.dto.js';
import { EnginesService } from './engines.service.js';

@ApiTags('Databases')
@CommandGroup('db')
@Controller()
export class EnginesController {
  constructor(private readonly engineVersions: EnginesService) {}

  @Route('GET /database-engines', {
    id: 'Directory_engines',
    summary: 'List the available engines, versions and parameters',
    access: 'self',
    returns: [EngineDto],
  })
  engines() {
    return this.engineVersions.list();
  }
}
