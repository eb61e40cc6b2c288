const MAX_DATABASE_NAME_BYTES = 50;
const RESERVED =
  /^(postgres|pgbouncer|template[01]|mysql|sys|(information|performance)_schema|lost\+found)$/i;

/** The resource's own name, if the SQL engines, PgBouncer and the clients' URL parsers all accept it unchanged. */
export function sqlDatabaseNameOf(name: string): string {
  const isPlain = /^[\p{L}\p{N} '"_.-]+$/u.test(name) && !/[^\0-\uffff]/u.test(name);
  const isUsable =
    isPlain && Buffer.byteLength(name) <= MAX_DATABASE_NAME_BYTES && !RESERVED.test(name);
  return isUsable ? name : 'app';
}
