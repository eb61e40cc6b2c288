import { Injectable } from '@nestjs/common';
import pg from 'pg';
import type { Hook } from '../modules/hooks.js';
import type { EntityClass } from './data-source.js';
import { Database } from './database.js';
import { resourceEntities } from './resource.entity.js';
import { retentions } from './retention.js';

/** Stands for a deleted tenant, or for none, in a column that cannot be null. */
export const NO_TENANT = '00000000-0000-0000-0000-000000000000';

const blockingEntities = new Map<EntityClass, string>();
const outlivingEntities = new Set<EntityClass>();

/**
 * Called in the transaction that deletes a tenant, before its rows go. A handler releases what
 * those rows hold outside the database, such as blobs.
 */
export const TENANT_DELETED: Hook<[tenantId: string]> = { name: 'tenant deleted' };

/** Marks a table of named things that a user must delete before the tenant. A `@Resource` needs no mark. */
export const BlocksTenantDeletion =
  (type: string) =>
  (entity: EntityClass): void =>
    void blockingEntities.set(entity, type);

/** Marks a table whose rows are still needed once their tenant is deleted. They lose its id. */
export const OutlivesTenant =
  () =>
  (entity: EntityClass): void =>
    void outlivingEntities.add(entity);

export interface TenantResource {
  type: string;
  id: string;
  name: string | null;
}

/** A tenant's rows in every table. */
@Injectable()
export class TenantData {
  constructor(private readonly db: Database) {}

  /** Some of the resources that keep a tenant from being deleted. A finished run or build does not. */
  async resourcesOf(tenantId: string, limit: number): Promise<TenantResource[]> {
    const types = [...resourceEntities.values()].flat();
    const shownTypes = types.flatMap(({ type, permission }) => (permission ? [type] : []));
    const ignoredTypes = types.flatMap(({ type, goesWithTenant }) =>
      goesWithTenant ? [type] : [],
    );
    const unfinished = [...resourceEntities.keys()].flatMap((entity) => {
      const { column } = retentions.get(entity) ?? {};
      const row = `SELECT FROM ${this.tableOf(entity)} own WHERE own.id = resources.id`;
      return column ? [`AND NOT EXISTS (${row} AND own.${column} IS NOT NULL)`] : [];
    });
    const others = [...blockingEntities].map(
      ([entity, type]) =>
        `UNION ALL SELECT ${pg.escapeLiteral(type)}, id, name, true FROM ${this.tableOf(entity)}
         WHERE tenant_id = $1`,
    );
    const rows = await this.db.query<TenantResource & { isShown: boolean }>(
      `SELECT type, id, name, type = ANY($3) AS "isShown" FROM resources
       WHERE tenant_id = $1 AND type <> ALL($4) ${unfinished.join(' ')} ${others.join(' ')}
       ORDER BY 4 DESC, 1, 3 LIMIT $2`,
      [tenantId, limit, shownTypes, ignoredTypes],
    );
    // The inner parts of a resource are named only when nothing else is left.
    return rows
      .filter(({ isShown }) => isShown === rows[0]?.isShown)
      .map(({ type, id, name }) => ({ type, id, name }));
  }

  /** Deletes the tenant's rows from every table that has a `tenant_id`. */
  async delete(tenantId: string): Promise<void> {
    const outliving = [...outlivingEntities].map((entity) => this.tableOf(entity));
    const tables = await this.db.query<{ name: string; isRequired: boolean }>(
      `SELECT relname AS name, attnotnull AS "isRequired"
       FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
       WHERE attname = 'tenant_id' AND relkind IN ('r', 'p') AND NOT relispartition
         AND relnamespace = current_schema()::regnamespace`,
    );
    const steps = tables.map(({ name, isRequired }, at) => {
      const table = pg.escapeIdentifier(name);
      const change = outliving.includes(table)
        ? `UPDATE ${table} SET tenant_id = ${isRequired ? `'${NO_TENANT}'` : 'NULL'}`
        : `DELETE FROM ${table}`;
      return `step${at} AS (${change} WHERE tenant_id = $1)`;
    });
    // Foreign keys are checked at the end of a statement, so the order of the tables is free.
    await this.db.query(`WITH ${steps.join(', ')} SELECT`, [tenantId]);
  }

  private tableOf(entity: EntityClass): string {
    return pg.escapeIdentifier(this.db.unscoped(entity).metadata.tableName);
  }
}
