# shellcheck shell=bash disable=SC2153 # OWNER and DATABASE come from the plan.
# A major upgrade. A helper with the new version copies everything from the old server, which runs
# read-only and has a socket on the volume that they share. The copy is a dump and a restore, so the two
# images need have nothing in common, and every index is built with the new one's collations.
UPGRADED=$DATA/upgraded-$UPGRADE
FORMER=$DATA/former

from_old() { PGHOST=$DATA "$@"; }

# Builds UPGRADED, which is either complete and compared, or absent.
upgrade() {
  [ ! -d "$UPGRADED" ] || return 0
  await 60 from_old is_ready || fail 'The old server is not answering.'
  from_old is_true 'NOT EXISTS (SELECT FROM pg_prepared_xacts)' ||
    fail 'It has prepared transactions. Commit them, or roll them back.'
  LIVE=$UPGRADED build copy_old_server
}

# For the real data, which must not change from here on.
upgrade_read_only() {
  await 60 from_old is_true 'pg_is_in_recovery()' || fail 'The old server is not running read-only.'
  upgrade
}

copy_old_server() {
  initialize
  echo 'local all all trust' >/tmp/hba.conf
  postgres -D "$NEW" "$CONFIG" -c listen_addresses= -c hba_file=/tmp/hba.conf -c archive_mode=off \
    -c wal_level=minimal -c max_wal_senders=0 -c wal_keep_size=0 -c fsync=off </dev/null 2>/tmp/log &
  local server=$!
  until is_ready; do
    ! has_ended $server || fail "The new version would not start. $(grep -E 'FATAL|PANIC' /tmp/log | tail -n 3)"
    sleep 0.1
  done
  # Only that very line is left out. Any other could be part of a tenant's quoted text.
  from_old pg_dumpall --roles-only | grep -vxF 'CREATE ROLE postgres;' | sql >/dev/null
  # The plan's logins are restored when it is applied.
  sql -v owner="$OWNER" <<<'ALTER ROLE :"owner" LOGIN'
  from_old in_each_database copy_database
  kill -INT $server
  wait $server
}

# The contents are loaded as the tenant, because loading them runs the tenant's functions.
copy_database() {
  local owner
  local -x PGHOST=/tmp PGDATABASE=$DATABASE
  owner=$(from_old sql -c 'SELECT pg_get_userbyid(datdba) FROM pg_database WHERE datname = current_database()')
  from_old pg_dump --format=custom --schema-only --file=/tmp/schema
  pg_restore --create --list /tmp/schema |
    grep -E '^[0-9]+; [0-9]+ [0-9]+ (DATABASE|(ACL|COMMENT) - DATABASE) ' >/tmp/definition
  pg_restore --create --exit-on-error --use-list=/tmp/definition --dbname=postgres /tmp/schema

  from_old pg_dump --format=custom --compress=0 |
    PGUSER=$OWNER PGOPTIONS='-c default_transaction_read_only=off' \
      pg_restore --exit-on-error --no-owner --role="$owner" --dbname=''
  from_old contents_of_database >/tmp/old
  contents_of_database >/tmp/new
  cmp -s /tmp/old /tmp/new ||
    fail "The copy differs in $(grep -vxFf /tmp/new /tmp/old | cut -d '|' -f 1 | head -n 5 | tr '\n' ' ')"
  sql -c ANALYZE
}

# A line for each table and sequence, whatever the order of its rows and columns. No function of the tenant's is called.
contents_of_database() {
  sql <<'END'
SET row_security = off; SET extra_float_digits = 3; SET datestyle = ISO; SET timezone = UTC;
SELECT format(CASE relkind WHEN 'S' THEN 'SELECT %L, last_value, is_called FROM %s'
    ELSE 'SELECT %L, count(*), sum(hashtextextended(textin(record_out(ROW(%3$s))), 0)) FROM ONLY %2$s' END,
  oid::regclass, oid::regclass,
  (SELECT string_agg(quote_ident(attname), ', ' ORDER BY attname) FROM pg_attribute
    WHERE attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped))
FROM pg_class WHERE relkind IN ('r', 'S') AND relpersistence <> 't'
  AND relnamespace NOT IN ('pg_catalog'::regnamespace, 'information_schema'::regnamespace)
  AND oid NOT IN (SELECT objid FROM pg_depend WHERE classid = 'pg_class'::regclass AND deptype = 'e')
ORDER BY oid::regclass::text COLLATE "C" \gexec
SELECT 'large objects', count(*), sum(hashtextextended(oid || md5(lo_get(oid, 0, 1048576)), 0))
FROM pg_largeobject_metadata;
END
}

# Before the new version's first start. A crash between the two moves is mended by the next start.
take_upgraded_data() {
  [ -n "$UPGRADE" ] && [ "$ROLE" = primary ] && [ -d "$UPGRADED" ] || return 0
  [ ! -d "$LIVE" ] || mv -T "$LIVE" "$FORMER"
  rm -rf "$SPOOL"
  mv -T "$UPGRADED" "$LIVE"
  sync "$DATA"
}

# Once a server runs again, of either version.
discard_upgrade() { rm -rf "$FORMER" "$NEW" "$DATA"/upgraded-*; }
