import { Injectable } from '@nestjs/common';
import { Database, ResourceEntry } from '#platform';

/** A resource at one end of a dependency. One that has no name of its own is named by its id. */
export interface Related {
  type: string;
  id: string;
  name: string;
  isDeleted: boolean;
}

type OptionalId = string | null | undefined;

const RELATED = `type, id, coalesce(name, id::text) AS name, is_deleted AS "isDeleted"`;

/**
 * Records what needs what. Add a dependency while holding the lock that the needed resource's
 * deletion takes. It goes by itself when either row does.
 */
@Injectable()
export class Dependencies {
  constructor(private readonly db: Database) {}

  async add(dependentId: string, purpose: string, ...ids: OptionalId[]): Promise<void> {
    const given = ids.filter(Boolean);
    if (given.length === 0) return;
    await this.db.query(
      `INSERT INTO dependencies (dependent_id, purpose, dependency_id)
       SELECT $1, $2, unnest($3::uuid[]) ON CONFLICT DO NOTHING`,
      [dependentId, purpose, given],
    );
  }

  async replace(dependentId: string, purpose: string, ...ids: OptionalId[]): Promise<void> {
    await this.remove(dependentId, purpose);
    await this.add(dependentId, purpose, ...ids);
  }

  /** Without `dependencyId`, it removes all that have the purpose. */
  async remove(dependentId: string, purpose: string, dependencyId?: string): Promise<void> {
    await this.db.query(
      `DELETE FROM dependencies
       WHERE dependent_id = $1 AND purpose = $2 AND dependency_id = coalesce($3, dependency_id)`,
      [dependentId, purpose, dependencyId],
    );
  }

  /** Those that are being deleted are among them. */
  dependentsOf(id: string, limit?: number): Promise<Related[]> {
    return this.db.query<Related>(
      `SELECT ${RELATED} FROM resources
       WHERE id IN (SELECT dependent_id FROM dependencies WHERE dependency_id = $1)
       ORDER BY type, name LIMIT $2`,
      [id, limit],
    );
  }

  dependenciesOf(id: string, limit?: number): Promise<Related[]> {
    return this.db.query<Related>(
      `SELECT ${RELATED} FROM resources
       WHERE id IN (SELECT dependency_id FROM dependencies WHERE dependent_id = $1)
       ORDER BY type, name LIMIT $2`,
      [id, limit],
    );
  }

  /** Undefined unless the tenant has a resource with this id. */
  async typeOf(tenantId: string, id: string): Promise<string | undefined> {
    return (await this.db.unscoped(ResourceEntry).findOneBy({ id, tenantId }))?.type;
  }
}
