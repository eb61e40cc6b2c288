import { createHash } from 'node:crypto';

/** A short name that is derived from `text`. */
export const digestOf = (text: string, length = 16): string =>
  createHash('sha256').update(text).digest('hex').slice(0, length);
