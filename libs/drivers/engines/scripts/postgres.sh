# shellcheck shell=bash
export PGHOST=/tmp PGUSER=postgres PGDATABASE=postgres PGCONNECT_TIMEOUT=2
# Cloudyard's own sessions wait for no replica, and ignore the tenant's limits and logging settings.
export PGOPTIONS='-c synchronous_commit=local -c statement_timeout=0 -c lock_timeout=0
  -c log_statement=none -c log_min_duration_statement=-1 -c log_min_error_statement=panic
  -c search_path=pg_catalog,pg_temp -c role=none -c default_transaction_read_only=off
  -c pg_stat_statements.track=none'
CONFIG=--config-file=$ETC/server.conf
SPOOL=$DATA/wal

sql() { psql -XAtq -v ON_ERROR_STOP=1 "$@"; }
# shellcheck disable=SC2153 # DATABASE comes from the plan.
tenant_sql() { PGDATABASE=$DATABASE sql "$@"; }
client() { sql; }
is_true() { [ "$(sql -c "SELECT $1")" = t ]; }
is_ready() { pg_isready --quiet --timeout=2; }

# Runs a command that connects over the network, and has it verify the server if that has TLS.
verifying() {
  if [ -n "$HAS_TLS" ]; then PGSSLMODE=verify-full PGSSLROOTCERT=$AUTHORITY "$@"; else "$@"; fi
}

# Runs a command once for each of the tenant's databases, with DATABASE set to it.
in_each_database() {
  local names name
  names=$(sql -c "SELECT datname FROM pg_database WHERE datdba <> 'postgres'::regrole ORDER BY 1")
  while IFS= read -r name; do [ -z "$name" ] || DATABASE=$name "$@" </dev/null; done <<<"$names"
}

install_certificate() {
  [ -n "$HAS_TLS" ] || return 0
  install -m 600 "$CERTIFICATE" /tmp/server.pem.new
  mv /tmp/server.pem.new /tmp/server.pem
}

initialize() {
  if [ -d /var/lib/postgresql/template ]; then
    cp -a /var/lib/postgresql/template/. "$NEW"
  else
    initdb --pgdata="$NEW" --username=postgres --locale=C.UTF-8 --data-checksums --auth=reject --no-sync
  fi
}

base_backup() {
  PGOPTIONS='' PGPASSWORD=$SYSTEM_PASSWORD pg_basebackup --username=cloudyard --checkpoint=fast "$@"
}

copy_primary() { verifying base_backup --host="$SOURCE" --pgdata="$NEW" --no-sync --no-manifest; }

# A standby becomes a primary only through `apply`, whose promotion starts a new timeline.
serve() {
  if [ "$ROLE" = replica ]; then
    touch "$LIVE/standby.signal"
    rm -rf "$SPOOL"
  fi
  # Process ids repeat in a container, so a stale lock file could name a live process.
  rm -f "$LIVE/postmaster.pid" /tmp/.s.PGSQL.* "$DATA"/.s.PGSQL.*
  install_certificate
  # In the config file, the library would force a restart of each server that runs without it.
  PGOPTIONS='' PGPASSWORD=$SYSTEM_PASSWORD exec postgres -D "$LIVE" "$CONFIG" \
    -c shared_preload_libraries=pg_stat_statements
}

# A standby that waits for WAL has applied all that it can, because the WAL may end inside a record.
PREPARE_DESCRIPTION="PREPARE description AS SELECT concat_ws(E'\n',
  'version=PostgreSQL ' || split_part(current_setting('server_version'), ' ', 1),
  'writable=' || (NOT pg_is_in_recovery()),
  'received=' || received - '0/0',
  'applied=' || CASE
    WHEN NOT pg_is_in_recovery() THEN pg_current_wal_flush_lsn()
    WHEN EXISTS (SELECT FROM pg_stat_activity WHERE wait_event = 'RecoveryWalStream') THEN received
    ELSE pg_last_wal_replay_lsn() END - '0/0',
  'streaming=' || EXISTS (SELECT FROM pg_stat_wal_receiver WHERE status = 'streaming'),
  'followed=' || EXISTS (
    SELECT FROM pg_stat_replication WHERE state = 'streaming' AND sync_state = 'quorum'))
FROM greatest(pg_last_wal_receive_lsn(), pg_last_wal_replay_lsn()) received;"

# A process that calls this again has kept its connection, and planning is most of the query's cost.
describe() {
  query "$PREPARE_DESCRIPTION EXECUTE description" && PREPARE_DESCRIPTION=
}

apply() {
  install_certificate
  postgres -D "$LIVE" "$CONFIG" -C work_mem >/dev/null || verdict rejected
  local state="SELECT pg_is_in_recovery(), bool_or(pending_restart),
    current_setting('cloudyard.digest') FROM pg_settings" is_standby must_restart loaded
  is_loaded() {
    IFS='|' read -r is_standby must_restart loaded < <(sql -c "$state")
    [ "$loaded" = "$DIGEST" ]
  }
  is_loaded || { pg_ctl reload --silent -D "$LIVE" && await 5 is_loaded; } || verdict waiting

  if [ "$ROLE:$is_standby" = replica:f ]; then
    (prepare_data) || verdict waiting
    verdict restart
  fi
  if [ "$must_restart" = t ]; then
    # A standby can start with lower limits only after it has replayed the primary's change to them.
    [ -z "$SOURCE" ] || await 3 is_true "EXISTS (SELECT FROM pg_stat_wal_receiver
      WHERE status = 'streaming' AND latest_end_lsn <= pg_last_wal_replay_lsn())" || true
    verdict restart
  fi
  [ "$ROLE" = primary ] || return 0
  [ "$is_standby" = f ] || is_true 'pg_promote(true, 5)' || verdict waiting
  sql -f "$ETC/accounts.sql" >/dev/null
  tenant_sql -f "$ETC/logged.sql" -c "$IMPORT_COLLATIONS" >/dev/null
}

# Data from an older image lacks the locales that this one has. Listing them starts a process.
IMPORT_COLLATIONS="SELECT pg_import_system_collations('pg_catalog')
  WHERE NOT EXISTS (SELECT FROM pg_collation WHERE collname = 'en_US.utf8')"

# Makes the added databases and roles match the plan, and prints the databases that there are.
sync_access() {
  local script=(-o /dev/null -f "$ETC/access.sql")
  sql -v step=databases "${script[@]}"
  in_each_database tenant_sql -v step=revoke "${script[@]}"
  sql -v step=drop "${script[@]}"
  in_each_database tenant_sql -v step=grant "${script[@]}" -f "$ETC/logged.sql"
  sql -c "SELECT 'databases=' || coalesce(string_agg(datname, ' '), '') FROM pg_database
    WHERE pg_get_userbyid(datdba) = 'cloudyard_owner_' || datname"
}

# Converts the unlogged tables that the trigger in `logged.sql` has missed, such as those older than
# the trigger. Each table is rewritten, and written to the WAL.
prepare_data() { in_each_database make_logged; }

make_logged() {
  local unlogged="FROM pg_class WHERE relpersistence = 'u' AND relkind IN ('r', 'S')" left
  left=$(tenant_sql <<END
\\i $ETC/logged.sql
SET lock_timeout = '2s';
SELECT cloudyard_set_logged(array_agg(oid)) $unlogged
HAVING 3 * sum(pg_total_relation_size(oid)) < $(df -B1 --output=avail "$DATA" | tail -n 1) \\g /dev/null
SELECT string_agg(oid::regclass::text, ', ') $unlogged;
END
  ) || fail "The database's unlogged tables could not be made logged."
  [ -z "$left" ] || fail "These tables and sequences are unlogged, so a copy would lack their rows: $left. They could not" \
    'be made logged, for lack of storage or since their foreign keys form a cycle.'
}

# The server reports this error only after it has accepted the password.
# shellcheck disable=SC2034 # server.sh reads it.
TOO_MANY_CONNECTIONS='remaining connection slots are reserved'

log_in() {
  PGOPTIONS='' PGUSER=$LOGIN_USER PGPASSWORD=$LOGIN_PASSWORD PGDATABASE=$DATABASE \
    verifying sql --host="$1" --port="$2" -c 'SELECT 1'
}

# The archive ends with a manifest, which has the checksum of each file as the server read it.
dump() {
  PGSSLMODE=disable base_backup --host=127.0.0.1 --pgdata=- --format=tar --wal-method=fetch |
    inspect /tmp/end tail -c 64K
  manifest_digest /tmp/end >&2
  echo "position=$(position_of_lsn "$(sed -nE 's/.*"End-LSN": "([^"]+)".*/\1/p' /tmp/end | head -n 1)")" >&2
}

manifest_digest() {
  sed -nE 's/^"Manifest-Checksum": "(\w+)".*/digest=\1 backup manifest of all files/p' "$1" | tail -n 1
}

# Snapshots from earlier releases have no manifest.
check_files() {
  [ -e "$NEW/backup_manifest" ] || return 0
  pg_verifybackup --quiet --exit-on-error "$NEW"
  manifest_digest "$NEW/backup_manifest"
  CHECKED='The files and the WAL match the manifest. '
}

# restore <bytes> <its name in the backup> [<time> <bytes of each batch of WAL>...]
restore() {
  local old_name=$2 time=${3-} timeline=current batch
  receive "$1" gunzip_into tar -xC "$NEW"
  [ -z "${IS_VERIFYING-}" ] || check_files
  rm -f "$NEW/standby.signal" "$NEW/backup_manifest"
  if [ -n "$time" ]; then
    mkdir "$NEW/archive"
    for batch in "${@:4}"; do receive "$batch" tar -xvC "$NEW/archive" >/tmp/batch; done
    timeline=$(target_timeline /tmp/batch)
    touch "$NEW/recovery.signal"
  fi
  # The server must not read this script's input. The limit on prepared transactions is high enough
  # for any backup.
  postgres -D "$NEW" "$CONFIG" -c listen_addresses= -c hot_standby=off -c archive_mode=off \
    -c max_prepared_transactions=1000 -c restore_command='gzip -dc archive/%f.gz >%p' \
    -c recovery_target_time="$time" -c recovery_target_timeline="$timeline" \
    -c recovery_target_action=promote </dev/null 2>/tmp/log &
  until is_ready && is_true 'NOT pg_is_in_recovery()'; do
    kill -0 $! 2>/dev/null || fail "$(grep -E 'FATAL|PANIC' /tmp/log | grep -v 'database system is' | tail -n 3)"
    sleep 0.1
  done
  [ "$old_name" = "$DATABASE" ] ||
    sql -v old="$old_name" -v new="$DATABASE" <<<'ALTER DATABASE :"old" RENAME TO :"new"'
  # Otherwise the source's passwords would work between the server's start and `apply`.
  sql -c 'UPDATE pg_authid SET rolpassword = NULL WHERE rolpassword IS NOT NULL'
  [ -z "${IS_VERIFYING-}" ] || check_tables
  kill -INT $!
  wait $!
  rm -rf "$NEW/archive"
}

# Every page that is read also has its checksum checked.
check_tables() {
  local tables=0
  in_each_database check_database
  echo "finding=${CHECKED-}A server started on the snapshot, and amcheck passed its $tables table(s)" \
    'and their B-tree indexes.'
}

check_database() {
  PGDATABASE=$DATABASE pg_amcheck --install-missing >/tmp/checked || fail "$(head -n 4 /tmp/checked)"
  tables=$((tables + $(tenant_sql -c 'SELECT count(*) FROM pg_stat_user_tables')))
}

# begin_spool <archive generation>. The file SPOOL/era holds the generation. While that file exists,
# finished WAL segments wait in SPOOL for a worker to archive them.
begin_spool() {
  case $(contents "$SPOOL/era") in "$1" | "$1 broken") return ;; esac
  end_spool
  mkdir "$SPOOL"
  echo "$1" >"$SPOOL/era"
  sync "$SPOOL/era" "$SPOOL" "$DATA"
}

end_spool() { rm -rf "$SPOOL"; }

# The archive_command. If no worker empties the spool, the spool is marked broken before it fills
# the disk.
spool_segment() {
  local generation
  generation=$(contents "$SPOOL/era")
  [[ $generation =~ ^[0-9]+$ ]] || return 0
  if (($(du -sm "$SPOOL" | cut -f1) > SPARE_MB)); then
    echo "$generation broken" >"$SPOOL/era"
    rm -f "$SPOOL"/*.gz
    return
  fi
  gzip -1 <"$1" >"$SPOOL/partial"
  sync "$SPOOL/partial"
  mv "$SPOOL/partial" "$SPOOL/$2.gz"
  sync "$SPOOL"
}

# seal <archive generation> <activity at which there is nothing to do> [<position to resume at>]. Recovery
# stops only at a commit after its target time, so this makes a commit before it switches the segment.
seal() {
  local resume_at=${3-} through activity segment names
  is_true 'NOT pg_is_in_recovery()' || verdict waiting
  [ -z "$resume_at" ] || begin_spool "$1"
  [ "$(contents "$SPOOL/era")" = "$1" ] || verdict broken
  [ "$(sql -c 'SELECT pg_current_snapshot()')" != "$2" ] || verdict idle
  through=$(sql -c 'SELECT floor(extract(epoch FROM now()) * 1000) - 1 FROM pg_current_xact_id()')
  activity=$(sql -c 'SELECT pg_current_snapshot()')
  segment=$(sql -c 'SELECT pg_walfile_name(pg_switch_wal())')
  if await 20 test -e "$SPOOL/$segment.gz"; then
    [ -z "$resume_at" ] || fill_spool "$resume_at" "$segment" || verdict broken
    echo "through=$through"
    echo "activity=$activity"
  elif [ -n "$resume_at" ]; then
    verdict waiting
  fi
  names=$(find "$SPOOL" -name '*.gz' | sed 's,.*/,,' | LC_ALL=C sort)
  report_end_of_segments "$names"
  echo "last=$(tail -n 1 <<<"$names")"
}

spooled_up_to() {
  local file LC_ALL=C
  for file in "$SPOOL"/*.gz; do [[ ${file##*/} > $1 ]] || echo "${file##*/}"; done
}

pack_spool() { spooled_up_to "$1" | tar -cC "$SPOOL" --files-from=-; }
trim_spool() { spooled_up_to "$1" | while read -r name; do rm -f "$SPOOL/$name"; done; }
