import { Injectable } from '@nestjs/common';
import { currentActor, Database, permits } from '#platform';
import type { EngineDto, ExporterDto } from './directory.dto.js';
import { parameterNames } from '../parameters.js';
import { Tiers } from '../tiers.js';

/** What can be had, and what can be scraped. */
@Injectable()
export class DirectoryService {
  constructor(
    private readonly db: Database,
    private readonly tiers: Tiers,
  ) {}

  async engines(): Promise<EngineDto[]> {
    const engines: EngineDto[] = [];
    for (const tier of this.tiers.all) {
      for (const { engine, version, product } of await tier.offers()) {
        const parameters = tier.lacks.includes('parameters') ? [] : parameterNames(engine);
        engines.push({ engine, version, product, tier: tier.name, parameters });
      }
    }
    return engines;
  }

  ownExporters(): Promise<ExporterDto[]> {
    const { tenantId, permissions } = currentActor();
    return this.exporters(tenantId, permits(permissions, 'cache:read'));
  }

  /** @param tenantId null for every tenant's. */
  exporters(tenantId: string | null, withCaches = true): Promise<ExporterDto[]> {
    return this.db.query<ExporterDto>(
      `SELECT ARRAY[(exporter->>'host') || ':' || (exporter->>'port')] AS targets,
         jsonb_build_object('cloudyard_id', datastore.id, 'cloudyard_name', name,
           'cloudyard_tenant_id', datastore.tenant_id, 'cloudyard_engine', engine,
           'cloudyard_role', CASE datastore.id WHEN primary_id THEN 'primary' ELSE 'replica' END) AS labels
       FROM datastores datastore JOIN replica_sets ON replica_sets.id = set_id
       WHERE is_measured AND exporter->>'host' IS NOT NULL AND deleted_at IS NULL
         AND ($1::uuid IS NULL OR datastore.tenant_id = $1) AND ($2 OR datastore.kind = 'database')
       ORDER BY datastore.position`,
      [tenantId, withCaches],
    );
  }
}
