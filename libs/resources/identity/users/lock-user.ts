import { FOR_NO_KEY_UPDATE } from '#platform';
import type { Database } from '#platform';
import { User } from './user.entity.js';

/** Holds a user's row until the commit, without holding up the rows that refer to it. */
export const lockUser = (db: Database, where: { id: string } | { email: string }) =>
  db.unscoped(User).findOne({ where, lock: FOR_NO_KEY_UPDATE });
