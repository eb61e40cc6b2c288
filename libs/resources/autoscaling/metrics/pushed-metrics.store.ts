import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { PushedMetric } from './pushed-metric.entity.js';

export interface PushedSample extends Pick<PushedMetric, 'series' | 'metric' | 'labels' | 'value'> {
  object?: PushedMetric['object'];
  ttlSeconds: number;
}

export interface PushedSeries extends Pick<PushedMetric, 'metric' | 'labels' | 'object' | 'value'> {
  isFresh: boolean;
}

@Injectable()
export class PushedMetricsStore {
  constructor(private readonly db: Database) {}

  /** A series is forgotten an hour after it goes stale. */
  async upsertAll(tenantId: string, samples: PushedSample[]): Promise<void> {
    await this.db.query(
      `INSERT INTO pushed_metrics (tenant_id, series, metric, labels, object, value, stale_at, forgotten_at)
       SELECT $1, series, metric, labels, object, value, now() + "ttlSeconds" * interval '1 second',
              now() + "ttlSeconds" * interval '1 second' + interval '1 hour'
       FROM jsonb_to_recordset($2)
         AS (series text, metric text, labels jsonb, object jsonb, value text, "ttlSeconds" integer)
       ON CONFLICT (tenant_id, series) DO UPDATE SET
         value = excluded.value, stale_at = excluded.stale_at, forgotten_at = excluded.forgotten_at`,
      [tenantId, JSON.stringify(samples)],
    );
  }

  async hasMoreSeriesThan(tenantId: string, limit: number): Promise<boolean> {
    const beyond = await this.db.query(
      'SELECT 1 FROM pushed_metrics WHERE tenant_id = $1 AND forgotten_at > now() OFFSET $2 LIMIT 1',
      [tenantId, limit],
    );
    return beyond.length > 0;
  }

  /** Every series of these metrics, by tenant id. */
  async seriesOf(
    metrics: { tenantId: string; name: string }[],
  ): Promise<Map<string, PushedSeries[]>> {
    if (metrics.length === 0) return new Map();
    const rows = await this.db.query<{ id: string; list: PushedSeries[] }>(
      `SELECT tenant_id AS id, json_agg(json_build_object('metric', metric, 'labels', labels,
         'object', object, 'value', value, 'isFresh', stale_at > now())) AS list
       FROM pushed_metrics
       WHERE forgotten_at > now() AND (tenant_id, metric) IN (SELECT * FROM unnest($1::uuid[], $2::text[]))
       GROUP BY tenant_id`,
      [metrics.map(({ tenantId }) => tenantId), metrics.map(({ name }) => name)],
    );
    return new Map(rows.map(({ id, list }) => [id, list]));
  }
}
