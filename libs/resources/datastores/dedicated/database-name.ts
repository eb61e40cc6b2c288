import type { EngineName } from '../replica-set.entity.js';

const MAX_DATABASE_NAME_BYTES = 50;
const RESERVED =
  /^(postgres|pgbouncer|template[01]|mysql|sys|(information|performance)_schema|lost\+found)$/i;

/**
 * The name of the database inside its server. That is the resource's own name, if the engines,
 * PgBouncer and the clients' URL parsers all accept it unchanged.
 */
export function databaseNameOf(engine: EngineName, name: string): string {
  if (engine === 'redis') return '';
  const isPlain = /^[\p{L}\p{N} '"_.-]+$/u.test(name) && !/[^\0-\uffff]/u.test(name);
  const isUsable =
    isPlain && Buffer.byteLength(name) <= MAX_DATABASE_NAME_BYTES && !RESERVED.test(name);
  return isUsable ? name : 'app';
}
