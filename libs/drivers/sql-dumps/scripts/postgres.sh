# shellcheck shell=bash
# shellcheck disable=SC2153 # These come from the environment.
export PGHOST=$HOST PGPORT=$PORT PGUSER=$USERNAME PGDATABASE=$DATABASE PGPASSWORD=$PASSWORD
export PGSSLMODE=$SSL_MODE PGCONNECT_TIMEOUT=10 PGCLIENTENCODING=UTF8 PGAPPNAME=cloudyard
[[ $SSL_MODE != verify-* ]] || export PGSSLROOTCERT=$AUTHORITIES

# An import makes this schema in its transaction. So the schema exists if, and only if, the import has
# committed, and whoever makes it again waits for that transaction to end.
MARK=cloudyard_import_${IMPORT_ID//-/}

sql() {
  PGOPTIONS='-c statement_timeout=0 -c lock_timeout=0 -c idle_in_transaction_session_timeout=0
    -c client_min_messages=error -c client_connection_check_interval=1000' \
    psql -XAtq --no-password -v ON_ERROR_STOP=1 -v VERBOSITY=terse "$@"
}

dump() { pg_dump --no-password --encoding=UTF8 --lock-wait-timeout=60s --no-tablespaces --no-subscriptions "$@"; }
portable_dump() { dump --no-owner --no-privileges; }
unpack() { pg_restore --file=-; }

check_destination() { sql -c 'SELECT 1' >/dev/null; }

# The input ends with the COMMIT, so input that breaks off commits nothing. After \restrict, psql runs no
# command of its own.
load() {
  local errors status=0
  errors=$(sql --output=/dev/null -c "\\restrict $(od -An -N16 -tx8 /dev/urandom | tr -d ' ')" \
    -c BEGIN -c "CREATE SCHEMA $MARK" --file=- -c ROLLBACK -c "SELECT '$MARK'::regnamespace" 2>&1 |
    tail -n 3 | cut -c -500) || status=$?
  ((status != 3)) || refuse "${errors/psql:<stdin>:/Line }"
  ((status == 0)) || { echo "$errors" >&2; return 1; }
}

# Prints `loaded` if an earlier load has committed. Otherwise nothing of that load is left.
settle() {
  sql -c BEGIN -c "DO 'BEGIN CREATE SCHEMA $MARK; EXCEPTION WHEN duplicate_schema OR unique_violation
    THEN PERFORM set_config(''cloudyard.state'', ''loaded'', true); END'" \
    -c "SELECT current_setting('cloudyard.state', true)" -c ROLLBACK
}

finish() { sql -c "DROP SCHEMA IF EXISTS $MARK CASCADE" -c ANALYZE; }
