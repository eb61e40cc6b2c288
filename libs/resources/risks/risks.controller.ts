import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { currentActor, Route } from '#platform';
import { RisksDto } from './risks.dto.js';
import { RisksService } from './risks.service.js';

@ApiTags('Risks')
@Controller()
export class RisksController {
  constructor(private readonly risks: RisksService) {}

  @Route('GET /risks', {
    id: 'Risks_get',
    command: false,
    summary: 'Show what the loss of each host would stop and lose, and what has no verified backup',
    access: 'risk:read',
    returns: RisksDto,
  })
  get() {
    return this.risks.assess(currentActor().tenantId);
  }

  @Route('GET /admin/risks', {
    id: 'Risks_getAll',
    command: false,
    summary: 'Show the risks of all tenants',
    access: 'operator',
    returns: RisksDto,
  })
  getAll() {
    return this.risks.assess();
  }
}
