// Values for the `lock` option of a find. Each lock lasts until the transaction ends.

/** Also blocks the insertion of rows that refer to the locked row. */
export const FOR_UPDATE = { mode: 'pessimistic_write' } as const;

/** Rows that refer to the locked row can still be inserted. */
export const FOR_NO_KEY_UPDATE = { mode: 'for_no_key_update' } as const;
