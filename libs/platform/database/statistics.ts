import { exportGauge } from '../ops/gauges.js';
import type { Database } from './database.js';

const OWN_TABLES = 'pg_stat_user_tables WHERE schemaname = current_schema()';

/** Exports what Postgres itself knows of the control database. It needs no extension. */
export function exportDatabaseStatistics(db: Database): void {
  const gauge = (name: string, help: string, labelNames: string[], sql: string) =>
    exportGauge({ name: `cloudyard_database_${name}`, help, labelNames }, () => db.query(sql));

  gauge(
    'table_bytes',
    'The size of a table on disk, with its indexes.',
    ['table'],
    `SELECT relname AS table, pg_total_relation_size(relid) AS value FROM ${OWN_TABLES}`,
  );
  gauge(
    'table_rows',
    "Postgres' estimate of a table's live rows, and of the dead ones that await a vacuum.",
    ['table', 'state'],
    `SELECT relname AS table, state, value
     FROM (SELECT * FROM ${OWN_TABLES}) tables,
       LATERAL (VALUES ('live', n_live_tup), ('dead', n_dead_tup)) counts (state, value)`,
  );
  gauge(
    'longest_query_seconds',
    'For how long the oldest statement that is still running has run.',
    [],
    `SELECT coalesce(extract(epoch FROM max(clock_timestamp() - query_start)), 0)::float8 AS value
     FROM pg_stat_activity
     WHERE datname = current_database() AND state = 'active' AND backend_type = 'client backend'`,
  );
}
