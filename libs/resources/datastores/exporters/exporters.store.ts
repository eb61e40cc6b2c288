import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { ExporterDto } from './exporter.dto.js';

/** Lists the Prometheus exporters of databases and caches that have been published. */
@Injectable()
export class ExportersStore {
  constructor(private readonly db: Database) {}

  ofTenant(tenantId: string, withCaches: boolean): Promise<ExporterDto[]> {
    return this.list(tenantId, withCaches);
  }

  ofAllTenants(): Promise<ExporterDto[]> {
    return this.list(null, true);
  }

  private list(tenantId: string | null, withCaches: boolean): Promise<ExporterDto[]> {
    return this.db.query<ExporterDto>(
      `SELECT ARRAY[(exporter->>'host') || ':' || (exporter->>'port')] AS targets,
         jsonb_build_object('cloudyard_id', datastore.id, 'cloudyard_name', name,
           'cloudyard_tenant_id', datastore.tenant_id, 'cloudyard_engine', engine,
           'cloudyard_role', CASE datastore.id WHEN primary_id THEN 'primary' ELSE 'replica' END) AS labels
       FROM datastores datastore JOIN replica_sets ON replica_sets.id = set_id
       WHERE exporter IS NOT NULL AND exporter->>'host' IS NOT NULL
         AND has_metrics AND is_published AND deleted_at IS NULL
         AND ($1::uuid IS NULL OR datastore.tenant_id = $1) AND ($2 OR datastore.kind = 'database')
       ORDER BY datastore.position`,
      [tenantId, withCaches],
    );
  }
}
