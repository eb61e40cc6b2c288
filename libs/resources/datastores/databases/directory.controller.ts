import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, Route } from '#platform';
import type { RouteSpec } from '#platform';
import { EngineDto, ExporterDto } from './directory.dto.js';
import { DirectoryService } from './directory.service.js';

const DISCOVERY = {
  description: "For Prometheus' `http_sd_configs`, so it has no envelope and no pages.",
  returns: [ExporterDto],
  isBare: true,
} satisfies Partial<RouteSpec>;

@ApiTags('Databases')
@CommandGroup('db')
@Controller()
export class DirectoryController {
  constructor(private readonly directory: DirectoryService) {}

  @Route('GET /database-engines', {
    id: 'Directory_engines',
    summary: 'List the engines, versions and parameters that can be had',
    access: 'self',
    returns: [EngineDto],
  })
  engines() {
    return this.directory.engines();
  }

  @Route('GET /database-exporters', {
    id: 'Directory_ownExporters',
    command: 'db exporters',
    ...DISCOVERY,
    summary: 'List the exporters of databases and caches',
    access: 'db:read',
  })
  ownExporters() {
    return this.directory.ownExporters();
  }

  @Route('GET /admin/database-exporters', {
    id: 'Directory_exporters',
    command: 'admin exporters',
    ...DISCOVERY,
    summary: "List every tenant's exporters",
    access: 'operator',
  })
  exporters() {
    return this.directory.exporters(null);
  }
}
