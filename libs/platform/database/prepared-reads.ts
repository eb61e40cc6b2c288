import type { DataSource } from 'typeorm';
import { Batcher } from '../concurrency/batcher.js';
import { poolOf } from './data-source.js';
import type { EntityClass } from './data-source.js';
import { EntityColumns } from './entity-columns.js';
import { measureSelect } from './metrics.js';
import { statementNameOf } from './statement-names.js';

/**
 * SELECTs that a loop repeats all day, and that make up most of what an idle worker costs. Each is
 * prepared, so that TypeORM does not build it and Postgres does not plan it every time. Its text must
 * be one of a fixed few. It reads committed data, and so sees nothing of the caller's transaction.
 */
export class PreparedReads {
  private readonly columns = new Map<EntityClass, EntityColumns<unknown>>();
  /** Each SELECT that `exists` has been given. */
  private readonly checks = new Set<string>();
  private readonly batcher = new Batcher({ maxWeight: Infinity }, (asked: string[]) =>
    this.check(asked),
  );

  constructor(private readonly dataSource: DataSource) {}

  async query<Row extends object>(text: string, values: unknown[] = []): Promise<Row[]> {
    const statement = { name: statementNameOf(text), text, values };
    return (await measureSelect(text, poolOf(this.dataSource).query<Row>(statement))).rows;
  }

  /** Whether a SELECT finds a row. The loops that ask on the same tick share one statement. */
  exists(select: string): Promise<boolean> {
    this.checks.add(select);
    return this.batcher.add(select);
  }

  /** As `query`, for a SELECT that nearly always finds nothing. It then costs what `exists` does. */
  async queryIfAny<Row extends object>(select: string): Promise<Row[]> {
    return (await this.exists(select)) ? this.query<Row>(select) : [];
  }

  /** @param clauses follow the FROM, such as a WHERE. The table has the alias `own`. */
  async find<Row extends object>(entity: EntityClass<Row>, clauses = '', values: unknown[] = []) {
    const table = this.dataSource.getMetadata(entity);
    const columns = this.columns.get(entity) ?? new EntityColumns(table);
    this.columns.set(entity, columns);
    const text = `SELECT ${columns.selected} FROM "${table.tableName}" own ${clauses}`;
    const statement = { name: statementNameOf(text), text, values, rowMode: 'array' } as const;
    const { rows } = await measureSelect(text, poolOf(this.dataSource).query<unknown[]>(statement));
    return rows.map((row) => columns.rowOf(row) as Row);
  }

  /** Makes every check, since a statement for each combination would be too many to prepare. */
  private async check(asked: string[]): Promise<boolean[]> {
    const checks = [...this.checks];
    const [row] = await this.query<{ found: boolean[] }>(
      `SELECT ARRAY[${checks.map((select) => `EXISTS (${select})`).join(', ')}] AS found`,
    );
    return asked.map((select) => row?.found[checks.indexOf(select)] === true);
  }
}
