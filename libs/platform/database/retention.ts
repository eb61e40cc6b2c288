import type { EntityClass } from './data-source.js';

export interface Retention {
  days: number;
  /** The indexed timestamp column that ages; a row where it is null stays. */
  column: string;
  /** An SQL condition for rows that stay although they have expired. */
  keptWhile: string;
}

export const retentions = new Map<EntityClass, Retention>();

/** Marks a history table: housekeeping deletes its rows after `days`. */
export const Retained =
  (days: number, column = 'created_at', keptWhile = 'false') =>
  (entity: EntityClass): void => {
    retentions.set(entity, { days, column, keptWhile });
  };
