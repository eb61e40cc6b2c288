import { Injectable } from '@nestjs/common';
import { MoreThan } from 'typeorm';
import { Database } from '#platform';
import type { StoredBlob } from '#platform';
import { LAST_LEVEL, LogSegment, MERGE_AFTER_MS, SEGMENT_BYTES } from './log-segment.entity.js';
import type { LogType } from './log-types.js';

export interface NewSegment extends Pick<
  LogSegment,
  'logId' | 'firstAt' | 'lastAt' | 'sources' | 'textBytes'
> {
  lineCount: number;
  data: Buffer;
}

export interface SegmentFilter {
  tenantId: string;
  types: LogType[];
  logId?: string;
  from?: Date;
  to?: Date;
}

export type MergeGroup = Pick<LogSegment, 'logId' | 'level'>;

const MAX_MERGED_SEGMENTS = 2000;

@Injectable()
export class SegmentsStore {
  constructor(private readonly db: Database) {}

  private get segments() {
    return this.db.unscoped(LogSegment);
  }

  /** Each log's row stays locked until the commit, so its lines commit in the order of their numbers. */
  async append(segments: NewSegment[]): Promise<void> {
    const column = (valueOf: (segment: NewSegment) => unknown) => segments.map(valueOf);
    await this.db.query(
      `WITH new AS (
         SELECT * FROM unnest($1::uuid[], $2::integer[], $3::timestamptz[], $4::timestamptz[],
                              $5::jsonb[], $6::integer[], $7::bytea[])
           AS new (log_id, line_count, first_at, last_at, sources, text_bytes, data)),
       log AS (
         UPDATE logs SET end_line = end_line + line_count, updated_at = now()
         FROM new WHERE id = ANY($1) AND id = log_id RETURNING id, tenant_id, end_line)
       INSERT INTO log_segments (log_id, tenant_id, first_line, end_line, first_at, last_at, sources,
                                 text_bytes, stored_bytes, level, data, created_at)
       SELECT log_id, tenant_id, end_line - line_count, end_line, first_at, last_at, sources,
              text_bytes, length(data), 0, data, now()
       FROM new JOIN log ON log.id = log_id`,
      [
        column(({ logId }) => logId),
        column(({ lineCount }) => lineCount),
        column(({ firstAt }) => firstAt),
        column(({ lastAt }) => lastAt),
        column(({ sources }) => JSON.stringify(sources)),
        column(({ textBytes }) => textBytes),
        column(({ data }) => data),
      ],
    );
  }

  /** One statement reads them all, so a merge can neither hide a line nor show it twice. */
  matching({ tenantId, types, logId, from, to }: SegmentFilter): Promise<LogSegment[]> {
    const scope = logId
      ? { clause: 'log_id = $4', value: logId }
      : {
          clause: 'log_id IN (SELECT id FROM logs WHERE tenant_id = $1 AND type = ANY($4))',
          value: types,
        };
    return this.db.prepared.find(
      LogSegment,
      `WHERE tenant_id = $1 AND last_at >= $2 AND first_at <= $3 AND ${scope.clause}`,
      [tenantId, from ?? '-infinity', to ?? 'infinity', scope.value],
    );
  }

  /** The next segments of a log that have a line with this number or a higher one. */
  fromLine(logId: string, line: number, take: number): Promise<LogSegment[]> {
    const where = { logId, endLine: MoreThan(line) };
    return this.segments.find({ where, order: { endLine: 'ASC' }, take });
  }

  async usageOf(tenantId: string) {
    const [usage] = await this.db.query<{ storedBytes: number; oldestAt: Date | null }>(
      `SELECT coalesce(sum(stored_bytes), 0)::bigint AS "storedBytes", min(first_at) AS "oldestAt"
       FROM log_segments WHERE tenant_id = $1`,
      [tenantId],
    );
    return usage ?? { storedBytes: 0, oldestAt: null };
  }

  /** The levels of logs whose segments are old enough, or together large enough, to be merged. */
  dueForMerge(): Promise<MergeGroup[]> {
    return this.db.prepared.query<MergeGroup>(
      `SELECT log_id AS "logId", level FROM log_segments WHERE level < ${LAST_LEVEL}
       GROUP BY level, log_id
       HAVING sum(text_bytes) >= ${SEGMENT_BYTES} OR count(*) >= ${MAX_MERGED_SEGMENTS}
         OR min(created_at) < now() - ($1::integer[])[level + 1] * interval '1 millisecond'
       ORDER BY level, min(created_at)`,
      [MERGE_AFTER_MS],
    );
  }

  /** The oldest segments of a level, up to the one with which they fill a segment. */
  oldestIn({ logId, level }: MergeGroup): Promise<LogSegment[]> {
    return this.db.prepared.find(
      LogSegment,
      `WHERE log_id = $1 AND end_line IN (
         SELECT end_line FROM (
           SELECT end_line, sum(text_bytes) OVER (ORDER BY end_line) - text_bytes AS bytes_before
           FROM log_segments WHERE log_id = $1 AND level = $2
           ORDER BY end_line LIMIT ${MAX_MERGED_SEGMENTS}) oldest
         WHERE bytes_before < ${SEGMENT_BYTES})
       ORDER BY end_line`,
      [logId, level],
    );
  }

  async setLevel({ logId, endLine }: LogSegment, level: number): Promise<void> {
    await this.segments.update({ logId, endLine }, { level });
  }

  async insert(segment: LogSegment): Promise<void> {
    await this.segments.insert(segment);
  }

  /** Resolves to the blob of each segment that was still there as given, or null for one without. */
  async delete(segments: LogSegment[]): Promise<(StoredBlob | null)[]> {
    const rows = await this.db.query<Pick<LogSegment, 'blob'>>(
      `DELETE FROM log_segments WHERE (log_id, first_line, end_line, level) IN (
         SELECT * FROM unnest($1::uuid[], $2::bigint[], $3::bigint[], $4::smallint[]))
       RETURNING blob`,
      (['logId', 'firstLine', 'endLine', 'level'] as const).map((field) =>
        segments.map((segment) => segment[field]),
      ),
    );
    return rows.map(({ blob }) => blob);
  }

  /** Resolves to their blobs. The lock keeps a merge from adding one meanwhile. */
  async deleteAllOf(tenantId: string): Promise<StoredBlob[]> {
    await this.db.query('SELECT FROM logs WHERE tenant_id = $1 FOR UPDATE', [tenantId]);
    const sql = 'DELETE FROM log_segments WHERE tenant_id = $1 RETURNING blob';
    const rows = await this.db.query<Pick<LogSegment, 'blob'>>(sql, [tenantId]);
    return rows.flatMap(({ blob }) => blob ?? []);
  }

  /** The tenants that have more than `bytes` in segments that are not yet in the blob store. */
  async tenantsWithBacklogOver(bytes: number): Promise<string[]> {
    const rows = await this.db.prepared.query<{ id: string }>(
      `SELECT tenant_id AS id FROM log_segments WHERE level = 0
       GROUP BY tenant_id HAVING sum(stored_bytes) > $1`,
      [bytes],
    );
    return rows.map(({ id }) => id);
  }
}
