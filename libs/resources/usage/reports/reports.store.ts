import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { UsageLineDto } from './report.dto.js';
import { AMOUNTS, UsageClock } from './report.entity.js';
import type { Amounts, UsageMonth } from './report.entity.js';

export type Charge = Pick<UsageMonth, 'month' | 'resourceId' | 'type' | 'name'> &
  Amounts & { tenantId: string };

export interface Selection {
  /** Undefined for all tenants. */
  tenantId?: string;
  from: Date;
  before: Date;
  isByResource: boolean;
  limit: number;
}

@Injectable()
export class ReportsStore {
  constructor(private readonly db: Database) {}

  /** Moves the clock on to `to`, and resolves to where it stood. It never goes back. */
  async advanceClock(to: Date): Promise<Date> {
    const lock = { mode: 'pessimistic_write' } as const;
    const clocks = this.db.unscoped(UsageClock);
    const from = (await clocks.findOne({ where: { id: 1 }, lock }))?.meteredThrough ?? to;
    if (from <= to) await clocks.upsert({ id: 1, meteredThrough: to }, ['id']);
    return from;
  }

  /** @param slugs are by tenant id. */
  async add(charges: Charge[], slugs: Map<string, string>): Promise<void> {
    const rows = charges.map((charge) => ({ ...charge, slug: slugs.get(charge.tenantId) }));
    await this.db.query(
      `INSERT INTO usage_months AS old
         (month, resource_id, owner_id, tenant_slug, type, name, ${AMOUNTS.join(', ')})
       SELECT * FROM json_to_recordset($1) AS charge (
         month timestamptz, "resourceId" uuid, "tenantId" uuid, slug text, type text, name text,
         ${AMOUNTS.map((name) => `${name} float8`).join(', ')})
       ON CONFLICT (month, resource_id) DO UPDATE
       SET name = excluded.name, tenant_slug = coalesce(excluded.tenant_slug, old.tenant_slug),
         ${AMOUNTS.map((name) => `${name} = old.${name} + excluded.${name}`).join(', ')}`,
      [JSON.stringify(rows)],
    );
  }

  /** By month, and within each the dearest first. */
  lines({ tenantId, from, before, isByResource, limit }: Selection): Promise<UsageLineDto[]> {
    const resource = isByResource ? ', resource_id, type, name' : '';
    const named = isByResource ? ', resource_id, type AS resource_type, name AS resource_name' : '';
    return this.db.query<UsageLineDto>(
      `SELECT to_char(month AT TIME ZONE 'UTC', 'YYYY-MM') AS month, owner_id AS tenant_id,
         coalesce(max(tenant_slug), '') AS tenant${named},
         ${AMOUNTS.map((name) => `sum(${name}) AS ${name}`).join(', ')}
       FROM usage_months WHERE month >= $1 AND month < $2 ${tenantId ? 'AND owner_id = $4' : ''}
       GROUP BY month, owner_id${resource}
       ORDER BY 1, sum(reserved_cost) DESC, owner_id${resource} LIMIT $3`,
      [from, before, limit, ...(tenantId ? [tenantId] : [])],
    );
  }
}
