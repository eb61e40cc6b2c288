# shellcheck shell=bash
export MYSQL_PWD=$PASSWORD
# shellcheck disable=SC2153 # These come from the environment.
LOGIN=(--no-defaults --protocol=tcp --host="$HOST" --port="$PORT" --user="$USERNAME"
  --default-character-set=utf8mb4 --max-allowed-packet=1G)
case $SSL_MODE in
  disable) LOGIN+=(--skip-ssl) ;;
  prefer) LOGIN+=(--ssl --skip-ssl-verify-server-cert) ;;
  *) LOGIN+=(--ssl-ca="$AUTHORITIES" --ssl-verify-server-cert) ;;
esac

# In binary mode the client runs no command of its own but DELIMITER. It sends the server no file.
sql() {
  mariadb "${LOGIN[@]}" --database="$DATABASE" --connect-timeout=10 --batch --skip-column-names \
    --binary-mode --local-infile=0 --skip-reconnect "$@"
}

check_destination() {
  local objects
  objects=$(sql -e 'SELECT table_name FROM information_schema.tables WHERE table_schema = database()
    UNION ALL SELECT routine_name FROM information_schema.routines WHERE routine_schema = database()
    UNION ALL SELECT event_name FROM information_schema.events WHERE event_schema = database() LIMIT 5')
  [ -z "$objects" ] || refuse "The database is not empty: it has ${objects//$'\n'/, }. MySQL cannot roll a" \
    'schema change back, so an import needs an empty database. Add one, or create one.'
}

# A lost connection, a server that is stopping, or one that is no longer the primary.
PASSING='^ERROR (20(02|03|06|13|26)|1040|1045|1053|1226|1290|1927)\b'

# The lock waits for a session that an earlier try has left running.
load() {
  local errors
  if errors=$(sql --comments --quick --init-command="DO get_lock('cloudyard import', 86400)" 2>&1 >/dev/null |
    { grep -a '^ERROR' || true; } | tail -n 1 | cut -c -500); then return; fi
  [[ -z $errors || $errors =~ $PASSING ]] || refuse "$errors"
  echo "${errors:-The client was killed.}" >&2
  return 1
}

settle() { with_input load; }
finish() { :; }

# Leaves out what ties a definition to this server, or to this database's name.
definitions() {
  # shellcheck disable=SC2016 # The backticks are MySQL's quotes.
  mariadb-dump "${LOGIN[@]}" --no-data --skip-lock-tables --no-tablespaces --skip-comments "$@" -- "$DATABASE" |
    sed -E -e '/^\/\*M?!999999\\-/d' -e '/^(\/\*!50|CREATE )/s/DEFINER=`[^`]*`(@`[^`]*`)? ?//' \
      -e 's/^(ALTER DATABASE) `([^`]|``)*`/\1/' -e '/^  `/s/(nextval\()`([^`]|``)*`\./\1/'
}

without_counters() { sed -E -e 's/ AUTO_INCREMENT=[0-9]+//' -e '/^(DO|SELECT) SETVAL\(/d'; }

# mariadb-dump rounds FLOAT values to six digits, so it writes only the definitions. The rows are read in
# one transaction, by the queries that `row-queries.sql` makes.
dump() {
  echo '-- MariaDB dump, written by Cloudyard'
  definitions --routines --skip-triggers >/tmp/definitions
  cat /tmp/definitions
  echo "SET NAMES utf8mb4; SET time_zone = '+00:00', foreign_key_checks = 0, sql_mode = 'NO_AUTO_VALUE_ON_ZERO';"
  sql --raw <"$ETC/row-queries.sql" >/tmp/queries
  sql --quick </tmp/queries | awk -F '\t' -f "$ETC/inserts.awk"
  definitions --no-create-info --triggers --events
  [ "$(definitions --routines --skip-triggers | without_counters | cksum)" = \
    "$(without_counters </tmp/definitions | cksum)" ] || { echo 'The schema changed meanwhile.' >&2; return 1; }
  echo '-- Dump completed'
}

portable_dump() { dump; }
