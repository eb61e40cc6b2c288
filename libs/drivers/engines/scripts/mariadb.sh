# shellcheck shell=bash
CONFIG=--defaults-file=$ETC/server.conf
CLIENT=(--no-defaults --default-character-set=utf8mb4)
declare -A FACTS
OWN_DATABASES="'mysql', 'sys', 'information_schema', 'performance_schema'"
# For a connection over the network, if the server has TLS.
VERIFYING=()
[ -z "$HAS_TLS" ] || VERIFYING=(--ssl-ca="$AUTHORITY" --ssl-verify-server-cert)

# Cloudyard's own statements stay out of the binary log, because each server gets its accounts from
# the plan.
sql() {
  mariadb "${CLIENT[@]}" --socket=/tmp/mariadb.sock --user=root --connect-timeout=2 --batch \
    --init-command="SET sql_log_bin = 0, sql_mode = '', lock_wait_timeout = 5" "$@"
}

client() { sql --vertical --unbuffered --skip-reconnect; }

is_ready() { [ -S /tmp/mariadb.sock ] && sql -e 'DO 1' 2>/dev/null; }

initialize() {
  mariadb-install-db --no-defaults --datadir="$NEW" --auth-root-authentication-method=normal \
    --skip-test-db --skip-name-resolve --innodb-flush-log-at-trx-commit=0 >/tmp/log 2>&1 </dev/null ||
    fail "$(tail -n 20 /tmp/log)"
}

errors_in() { grep -iE 'error|fail' "$1" | tail -n 3 || tail -n 3 "$1"; }

require_backup_programs() {
  hash mariadb-backup mbstream socat 2>/dev/null ||
    fail "The server's image lacks mariadb-backup or socat." \
      'An operator updates it with "npm run images".'
}

# Runs a command against a private server on NEW, which has the plan's accounts. A copy may hold
# commits that were still waiting for a replica. Those come after the copy's position, and are
# rolled back.
offline() {
  mariadbd --no-defaults --datadir="$NEW" --socket=/tmp/offline.sock --skip-networking \
    --character-set-server=utf8mb4 --max-allowed-packet=1G --server-id="$SERVER_ID" \
    --relay-log=relaylog --innodb-flush-log-at-trx-commit=0 --tc-heuristic-recover=ROLLBACK \
    </dev/null 2>/tmp/log &
  SERVER=$!
  trap 'kill $SERVER; wait $SERVER' EXIT
  until [ -S /tmp/offline.sock ]; do
    ! has_ended $SERVER || fail "$(errors_in /tmp/log)"
    sleep 0.03
  done
  sql --socket=/tmp/offline.sock --connect-timeout=60 <"$ETC/accounts.sql"
  "$@"
  trap - EXIT
  kill $SERVER
  wait $SERVER
}

offline_sql() { sql --socket=/tmp/offline.sock --database="$DATABASE" "${PLAIN[@]}" "$@"; }
replicate_from() { offline_sql -e "SET GLOBAL gtid_slave_pos = '$1'"; }

# Turns an extracted backup into a data directory, and sets GTID to its position.
prepare() {
  [ -e "$NEW/$POSITION_FILE" ] || fail 'The copy is cut short.'
  GTID=$(<"$NEW/$POSITION_FILE")
  mariadb-backup --no-defaults --prepare --target-dir="$NEW" </dev/null &>/tmp/log ||
    fail "$(errors_in /tmp/log)"
  rm -f "$NEW/$POSITION_FILE" "$NEW"/{xtrabackup,mariadb_backup}_* "$NEW/backup-my.cnf"
}

# The copy comes from `send_copy`, which runs in the copy server beside the primary.
copy_primary() {
  local challenge output
  # Only a new container gets a newer image, so this container exits.
  if ! output=$(require_backup_programs 2>&1); then
    echo "$output" >/proc/1/fd/2
    kill "$PPID"
    exit 1
  fi
  local primary=TCP:$SOURCE:$COPY_PORT
  [ -z "$HAS_TLS" ] || primary=OPENSSL:$SOURCE:$COPY_PORT,cafile=$AUTHORITY
  coproc socat - "$primary,connect-timeout=5,keepalive,keepidle=10,keepintvl=5"
  exec 4<&"${COPROC[0]}" 5>&"${COPROC[1]}"
  read -r -t 10 challenge <&4 || fail "The server's primary is not sending a copy yet."
  proof_for "$challenge" >&5
  inspect /tmp/end tail -c 1000 <&4 | gunzip_into mbstream -xC "$NEW" ||
    fail "$(sed -n 's/^fault=//p' /tmp/end)"
  prepare
  offline replicate_from "$GTID"
}

serve() {
  cp "$ETC/parameters.conf" /tmp/booted-parameters
  rm -f /tmp/mariadb.sock
  exec mariadbd "$CONFIG"
}

read_facts() {
  local text name value
  text=$(query "SELECT version() AS version, @@read_only AS read_only,
    @@gtid_current_pos AS applied; SHOW SLAVE STATUS;
    SELECT variable_value AS followers FROM information_schema.global_status
    WHERE variable_name = 'Rpl_semi_sync_master_clients' AND @@rpl_semi_sync_master_enabled") || return
  FACTS=()
  while read -r name value; do FACTS[${name%:}]=$value; done <<<"$text"
}

# report_whether <name> <command>
report_whether() { if "${@:2}"; then echo "$1=true"; else echo "$1=false"; fi; }

# There is one replication domain, so a position is the number that ends a GTID.
describe() {
  read_facts || return
  local applied=${FACTS[applied]##*-} received=0
  # Received events count only while there is an SQL thread to apply them.
  [ "${FACTS[Slave_SQL_Running]-}" != Yes ] || received=${FACTS[Gtid_IO_Pos]##*-}
  echo "version=MariaDB ${FACTS[version]%%-*}"
  report_whether writable [ "${FACTS[read_only]}" = 0 ]
  echo "applied=$((applied))"
  echo "received=$((received > applied ? received : applied))"
  report_whether fragile [ $((received)) -gt $((applied)) ]
  report_whether stuck [ "${FACTS[Slave_SQL_Running]-}" = No ]
  report_whether streaming [ "${FACTS[Slave_IO_Running]-}${FACTS[Slave_SQL_Running]-}" = YesYes ]
  report_whether followed [ "${FACTS[followers]-0}" -gt 0 ]
}

# This version of MariaDB limits the binary log only by age. The purge runs in the background,
# because it can wait for a commit and `guard` must never block.
trim_log() {
  local logs=("$LIVE"/binlog.[0-9]*) kept=$((SPARE_MB / 32 + 1))
  ((${#logs[@]} > kept)) && has_ended "${PURGE-}" || return 0
  sql -e "PURGE BINARY LOGS TO '${logs[-kept]##*/}'" &
  PURGE=$!
}

apply() {
  [ "$(contents /tmp/booted-parameters)" = "$(contents "$ETC/parameters.conf")" ] || verdict restart
  read_facts
  if [ "$ROLE:${FACTS[read_only]}" = replica:0 ]; then
    copy_event_states
    verdict restart
  fi
  [ -z "$HAS_TLS" ] || sql -e "FLUSH SSL; SET GLOBAL require_secure_transport = ${REQUIRES_TLS:-0}"
  load_time_zones
  [ -n "$IS_SYNCHRONOUS" ] || sql -e 'SET GLOBAL rpl_semi_sync_master_enabled = 0'
  sql <"$ETC/accounts.sql"
  if [ "$ROLE" = primary ]; then become_primary; elif [ -n "$SOURCE" ]; then follow_source; fi
}

# Loads the image's time zones, unless the data has that very release of them.
load_time_zones() {
  local zones=/usr/share/zoneinfo release
  [ -e $zones/tzdata.zi ] && read -r release <$zones/tzdata.zi || return 0
  [ "$(contents "$LIVE/cloudyard-zones")" != "$release" ] || return 0
  mariadb-tzinfo-to-sql $zones 2>/dev/null | sql mysql
  echo "$release" >"$LIVE/cloudyard-zones"
}

# See events.sql. A server that an earlier release started may lack the procedure.
copy_event_states() {
  sql --delimiter=// -e "IF EXISTS (SELECT 1 FROM mysql.proc WHERE db = 'mysql' AND name = 'cloudyard_copy_event_states')
    THEN SET sql_log_bin = 1; CALL mysql.cloudyard_copy_event_states(); END IF"
}

# Makes the added databases match the plan, and prints the databases that there are.
sync_access() {
  read_facts
  [ "${FACTS[followers]-1}" -gt 0 ] || fail 'Commits are waiting for a replica.'
  sql <"$ETC/databases.sql"
  sql --database="$DATABASE" -Ne "SELECT concat('databases=', coalesce(group_concat(schema_name SEPARATOR ' '), ''))
    FROM information_schema.schemata WHERE BINARY schema_name NOT IN (database(), $OWN_DATABASES)"
}

become_primary() {
  if [ -n "${FACTS[Master_Host]-}" ]; then
    sql -e 'STOP SLAVE IO_THREAD'
    read_facts
    [ "${FACTS[Slave_SQL_Running]}" != Yes ] ||
      [ "$(sql -Ne "SELECT master_gtid_wait('${FACTS[Gtid_IO_Pos]}', 5)")" = 0 ] || verdict waiting
    sql -e 'STOP SLAVE; RESET SLAVE ALL'
  fi
  sql -e "SET GLOBAL rpl_semi_sync_master_enabled = ${IS_SYNCHRONOUS:-0}, GLOBAL read_only = 0"
  sql --skip-column-names <"$ETC/events.sql" >/proc/1/fd/2
}

# Restarting replication drops what was received but not yet applied, so it is done only when the
# source changes.
follow_source() {
  local is_encrypted=No
  [ -z "$HAS_TLS" ] || is_encrypted=Yes
  [ "${FACTS[Master_Host]-}:${FACTS[Slave_SQL_Running]-}:${FACTS[Master_SSL_Allowed]-}" != \
    "$SOURCE:Yes:$is_encrypted" ] || return 0
  sql <<END
STOP SLAVE;
SET GLOBAL gtid_slave_pos = @@gtid_current_pos;
CHANGE MASTER TO master_host = '$SOURCE', master_user = 'cloudyard', master_password = '$SYSTEM_PASSWORD',
  master_use_gtid = slave_pos, master_connect_retry = 1, master_heartbeat_period = 2,
  master_ssl = ${HAS_TLS:-0}, master_ssl_verify_server_cert = ${HAS_TLS:-0}, master_ssl_ca = '${HAS_TLS:+$AUTHORITY}';
START SLAVE;
END
}

# The server reports this error only after it has accepted the password.
# shellcheck disable=SC2034 # server.sh reads it.
TOO_MANY_CONNECTIONS='exceeded the .max_user_connections. resource'

log_in() {
  MYSQL_PWD=$LOGIN_PASSWORD mariadb "${CLIENT[@]}" "${VERIFYING[@]}" --host="$1" --port="$2" \
    --user="$LOGIN_USER" --database="$DATABASE" --connect-timeout=2 -NBe 'SELECT 1'
}

# restore <bytes> <its name in the backup> [<time>]. With a time, the archived log follows the backup.
restore() {
  receive "$1" gunzip_into unpack_either_format
  is_physical || return 0
  prepare
  [ -z "${3-}" ] || receive_log
  offline finish_restore "${3-}"
}

# Snapshots from releases before physical backups are SQL dumps, which need nothing more after this.
unpack_either_format() {
  dd bs=8 count=1 iflag=fullblock status=none of=/tmp/start
  if is_physical; then
    require_backup_programs
    cat /tmp/start - | mbstream -xC "$NEW"
  else
    initialize
    offline import_dump
  fi
}

is_physical() { [ "$(tr -d '\0' </tmp/start)" = XBSTCK01 ]; }

# In binary mode the client runs no client command that a name in the dump could spell.
import_dump() {
  cat /tmp/start - | offline_sql --max-allowed-packet=1G
  finish_restore ''
}

finish_restore() {
  [ -z "$1" ] || apply_log
  replicate_from ''
  [ -z "${IS_VERIFYING-}" ] || check_tables
}

in_transaction() { printf 'BEGIN;\n%s' "$1" | offline_sql; }

check_tables() {
  local tables="FROM information_schema.tables WHERE table_schema NOT IN ($OWN_DATABASES)
    AND table_type IN ('BASE TABLE', 'SYSTEM VERSIONED')"
  offline_sql --raw -e "SELECT concat('CHECK TABLE ', $(as_identifier table_schema), '.',
    $(as_identifier table_name), ';') $tables" |
    offline_sql >/tmp/checked
  ! grep -i $'\terror\t' /tmp/checked >&2 || fail 'CHECK TABLE found damage.'
  if [ -n "${IS_COMPARED-}" ]; then
    definition_digests offline_sql "$NEW"
    table_digests in_transaction
  fi
  offline_sql -e "SELECT concat('finding=A server started on the snapshot, and CHECK TABLE passed its ',
    count(*), ' table(s).') $tables"
}
