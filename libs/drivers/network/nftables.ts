/**
 * Deletes a table whether or not it exists. nftables applies the rest of the same file atomically
 * with that.
 */
export const deleteTable = (table: string): string => `
  table ${table}
  delete table ${table}`;

/** One rule for each item. It stands in for a set, which our tables must not have. */
export const forEach = <Item>(items: Item[], rule: (item: Item) => string): string =>
  items.map(rule).join('\n      ');
