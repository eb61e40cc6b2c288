import type { EntityClass } from '../database/data-source.js';

export interface ResealedColumn {
  entity: EntityClass;
  column: string;
  /** SQL for the encryption context that a row's value is bound to. */
  context: string;
}

export const resealedColumns: ResealedColumn[] = [];

/**
 * Marks a column that the `Keyring` seals, in a table keyed by `id`. A rotation reseals the column.
 */
export const Resealed =
  (column: string, context = 'id::text') =>
  (entity: EntityClass): void => {
    resealedColumns.push({ entity, column, context });
  };
