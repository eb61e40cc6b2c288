import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { And, LessThan, MoreThan, Raw } from 'typeorm';
import { Database, namedLike, SECOND_MS } from '#platform';
import { RESOLUTIONS, UsageResource } from './history.entity.js';
import type { Figures, Resolution, UsageStep } from './history.entity.js';

export type Reading = Omit<UsageResource, 'measuredAt'>;

const SUMS = [
  'cpu_sum',
  'cpu_count',
  'memory_sum',
  'memory_count',
  'traffic_seconds',
  'requests',
  'responses',
  'errors',
  'latency_sum',
] as const;
const STEP_COLUMNS = [...SUMS, 'memory_max', 'disk_bytes'] as const;

const stepOf = ({
  cpus,
  memoryBytes,
  diskBytes,
  traffic,
}: Figures): Record<(typeof STEP_COLUMNS)[number], number | undefined> => ({
  cpu_sum: cpus ?? 0,
  cpu_count: cpus === undefined ? 0 : 1,
  memory_sum: memoryBytes ?? 0,
  memory_count: memoryBytes === undefined ? 0 : 1,
  memory_max: memoryBytes,
  disk_bytes: diskBytes,
  traffic_seconds: traffic?.seconds ?? 0,
  requests: traffic?.requests ?? 0,
  responses: traffic?.responses ?? 0,
  errors: traffic?.errors ?? 0,
  latency_sum: traffic?.latencyMs ?? 0,
});

const hasAny = (figures: Figures) => Object.values(figures).some((it) => it !== undefined);

@Injectable()
export class UsageHistoryStore {
  constructor(private readonly db: Database) {}

  /** Writes one round in three statements, however many resources it has. */
  async record(readings: Reading[], at: Date): Promise<void> {
    await this.db.query(
      `INSERT INTO usage_resources (id, tenant_id, type, name, part_of, figures, measured_at)
       SELECT *, $2 FROM json_to_recordset($1)
         AS reading (id uuid, "tenantId" uuid, type text, name text, "partOf" uuid, figures jsonb)
       ON CONFLICT (id) DO UPDATE
       SET name = excluded.name, figures = excluded.figures, measured_at = excluded.measured_at`,
      [JSON.stringify(readings), at],
    );
    const steps = JSON.stringify(
      readings
        .filter(({ figures }) => hasAny(figures))
        .map(({ id, figures }) => ({ id, ...stepOf(figures) })),
    );
    for (const { entity, stepSeconds } of Object.values(RESOLUTIONS)) {
      const stepMs = stepSeconds * SECOND_MS;
      await this.db.query(
        `INSERT INTO ${this.db.unscoped(entity).metadata.tableName} AS old
           (resource_id, ${STEP_COLUMNS.join(', ')}, time)
         SELECT *, $2 FROM json_to_recordset($1)
           AS step (id uuid, ${STEP_COLUMNS.map((name) => `${name} float8`).join(', ')})
         ON CONFLICT (resource_id, time) DO UPDATE
         SET ${SUMS.map((name) => `${name} = old.${name} + excluded.${name}`).join(', ')},
           memory_max = greatest(old.memory_max, excluded.memory_max),
           disk_bytes = coalesce(excluded.disk_bytes, old.disk_bytes)`,
        [steps, new Date(Math.floor(at.getTime() / stepMs) * stepMs)],
      );
    }
  }

  /** What the tenant's latest round found, unless that was over two minutes ago. */
  current(tenantId: string): Promise<UsageResource[]> {
    const isLatest = (column: string) =>
      `${column} > now() - interval '2 minutes'
       AND ${column} = (SELECT metered_through FROM usage_clock WHERE id = 1)`;
    return this.db.unscoped(UsageResource).findBy({ tenantId, measuredAt: Raw(isLatest) });
  }

  /** With the one that was measured last first, since a name can be used again. */
  find(tenantId: string, ref: string, type?: string): Promise<UsageResource[]> {
    const by = isUUID(ref, 'loose') ? { id: ref } : { name: namedLike(ref) };
    const where = { tenantId, ...by, ...(type && { type }) };
    return this.db.unscoped(UsageResource).find({ where, order: { measuredAt: 'DESC' }, take: 10 });
  }

  /** The steps that overlap the range, oldest first. */
  stepsOf(
    resourceId: string,
    { entity, stepSeconds }: Resolution,
    start: Date,
    end: Date,
  ): Promise<UsageStep[]> {
    const after = new Date(start.getTime() - stepSeconds * SECOND_MS);
    const where = { resourceId, time: And(MoreThan(after), LessThan(end)) };
    return this.db.unscoped(entity).find({ where, order: { time: 'ASC' } });
  }
}
