// For the `lock` of a find. Each lasts until the transaction ends.

/** Also keeps others from making rows that refer to it. */
export const FOR_UPDATE = { mode: 'pessimistic_write' } as const;

/** Others can still make rows that refer to it. */
export const FOR_NO_KEY_UPDATE = { mode: 'for_no_key_update' } as const;
