import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, currentActor, permits, Route } from '#platform';
import type { RouteSpec } from '#platform';
import { ExporterDto } from './exporter.dto.js';
import { ExportersStore } from './exporters.store.js';

const DISCOVERY = {
  description:
    "The response is for Prometheus' `http_sd_configs`, so it has no envelope and no pages.",
  returns: [ExporterDto],
  isBare: true,
} satisfies Partial<RouteSpec>;

@ApiTags('Databases')
@CommandGroup('db')
@Controller()
export class ExportersController {
  constructor(private readonly store: ExportersStore) {}

  @Route('GET /database-exporters', {
    id: 'Directory_ownExporters',
    command: 'db exporters',
    ...DISCOVERY,
    summary: 'List the exporters of databases and caches',
    access: 'db:read',
  })
  ownExporters() {
    const { tenantId, permissions } = currentActor();
    return this.store.ofTenant(tenantId, permits(permissions, 'cache:read'));
  }

  @Route('GET /admin/database-exporters', {
    id: 'Directory_exporters',
    command: 'admin exporters',
    ...DISCOVERY,
    summary: "List every tenant's exporters",
    access: 'operator',
  })
  exporters() {
    return this.store.ofAllTenants();
  }
}
