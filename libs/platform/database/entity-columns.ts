import type { EntityMetadata } from 'typeorm';

/** Selects an entity's columns and makes its rows, as `find` does, for a statement of our own. */
export class EntityColumns<Row> {
  /** The select list, for the table under the alias `own`. */
  readonly selected: string;
  private readonly columns: EntityMetadata['columns'];

  constructor(private readonly table: EntityMetadata) {
    this.columns = table.columns.filter(({ isSelect }) => isSelect);
    this.selected = this.columns
      .map(({ query, databaseName }) => (query ? `(${query('own')})` : `own."${databaseName}"`))
      .join(', ');
  }

  /** @param values are in the order of `selected`. */
  rowOf(values: unknown[]): Row {
    const { driver } = this.table.dataSource;
    const row = this.table.create() as Record<string, unknown>;
    this.columns.forEach((column, at) => {
      row[column.propertyName] = driver.prepareHydratedValue(values[at], column);
    });
    return row as Row;
  }
}
