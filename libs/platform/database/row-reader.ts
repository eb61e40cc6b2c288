import type { Pool } from 'pg';
import type { EntityMetadata } from 'typeorm';
import { Batcher } from '../concurrency/batcher.js';
import { EntityColumns } from './entity-columns.js';
import { measureSelect } from './metrics.js';

const ROWS_AT_ONCE = 100;

interface Key {
  id: string;
  tenantId: string;
}

/**
 * Reads tenants' rows of one table by id, which is the commonest request. TypeORM would build the
 * statement anew each time, at several times the cost of running it. This statement is prepared,
 * and concurrent callers share one execution.
 */
export class RowReader<Row> {
  private readonly columns: EntityColumns<Row>;
  private readonly statement: { name: string; text: string };
  private readonly batcher = new Batcher({ maxWeight: ROWS_AT_ONCE }, (keys: Key[]) =>
    this.fetch(keys),
  );

  constructor(
    private readonly pool: Pool,
    table: EntityMetadata,
  ) {
    this.columns = new EntityColumns(table);
    // With its limit the lateral subquery stays a lookup for each key, however small the table was
    // when planned. The subqueries around the arrays hide their length from Postgres, which would
    // otherwise plan every execution anew, at twice the cost of running it.
    const text = `SELECT own.id IS NOT NULL, ${this.columns.selected}
      FROM unnest((SELECT $1::uuid[]), (SELECT $2::uuid[]))
        WITH ORDINALITY asked (id, tenant_id, turn)
      LEFT JOIN LATERAL (SELECT * FROM "${table.tableName}" WHERE id = asked.id LIMIT 1) own
        ON own.tenant_id = asked.tenant_id
      ORDER BY turn`;
    this.statement = { name: `read ${table.tableName}`, text };
  }

  /** Reads committed data, and so sees nothing of the caller's own transaction. */
  read(key: Key): Promise<Row | undefined> {
    return this.batcher.add(key);
  }

  private async fetch(keys: Key[]): Promise<(Row | undefined)[]> {
    const values = [keys.map(({ id }) => id), keys.map(({ tenantId }) => tenantId)];
    const { rows } = await measureSelect(
      this.statement.text,
      this.pool.query<unknown[]>({ ...this.statement, values, rowMode: 'array' }),
    );
    return rows.map(([isFound, ...values]) => (isFound ? this.columns.rowOf(values) : undefined));
  }
}
