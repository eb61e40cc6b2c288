# shellcheck shell=bash
# Physical copies of a running MariaDB, for snapshots and new replicas. These functions run in a
# helper container that shares the server's network and can read its volume.

# This is the last file of a backup, so a backup that has it is complete. It holds the GTID to
# replicate from.
POSITION_FILE=cloudyard-position

# The server may refuse a connection without TLS, even on the loopback interface.
LOOPBACK_TLS=(--ssl --skip-ssl-verify-server-cert)

as_system_user() {
  MYSQL_PWD=$SYSTEM_PASSWORD mariadb "${CLIENT[@]}" "${LOOPBACK_TLS[@]}" --host=127.0.0.1 --user=cloudyard \
    --database="$DATABASE" --connect-timeout=5 "${PLAIN[@]}" \
    --init-command="SET sql_mode = '', lock_wait_timeout = 15" "$@"
}

# One session lasts as long as the backup. It holds the locks, and the read view for checksums.
open_session() {
  coproc as_system_user --unbuffered 2>"$WORK/session"
  exec {TO_SESSION}>&"${COPROC[1]}" {FROM_SESSION}<&"${COPROC[0]}"
  in_session "SET wait_timeout = 31536000;
    SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ"
}

in_session() {
  local line
  echo "$1; SELECT 'answered';" >&"$TO_SESSION"
  while read -r line <&"$FROM_SESSION"; do
    [ "$line" != answered ] || return 0
    echo "$line"
  done
  fail "${2-} $(tail -n 1 "$WORK/session")"
}

open_read_view() { in_session 'START TRANSACTION WITH CONSISTENT SNAPSHOT'; }

# The binary log's file and offset at the session's read view, or at the last commit if there is no
# read view.
POSITION="SELECT group_concat(variable_value ORDER BY variable_name)
  FROM information_schema.session_status WHERE variable_name LIKE 'binlog_snapshot_%'"
WAITING="SELECT time FROM information_schema.processlist WHERE state LIKE '%semi-sync ACK%'"

commits_wait() {
  [ "$(as_system_user -e "SELECT @@rpl_semi_sync_master_enabled AND (variable_value = 0
    OR EXISTS ($WAITING AND time >= 3)) FROM information_schema.global_status
    WHERE variable_name = 'Rpl_semi_sync_master_clients'")" = 1 ]
}

assert_commits_proceed() {
  ! commits_wait || fail 'Commits began to wait for a replica during the copy.'
}

assert_nothing_committed() {
  [ "$(as_system_user -e "$POSITION")" = "$COPIED_AT" ] ||
    fail 'Commits stopped waiting for a replica during the copy.'
}

# stream_files <check> <option>...: the check runs every two seconds, and may fail the backup.
stream_files() {
  local line reader backup
  mkfifo "$WORK/output"
  while read -r line; do
    [[ $line != *'Acquired locks for BACKUP STAGE BLOCK_COMMIT' ]] || open_read_view
    echo "$line"
  done <"$WORK/output" >"$WORK/log" &
  reader=$!
  MYSQL_PWD=$SYSTEM_PASSWORD mariadb-backup --no-defaults --backup --stream=xbstream "${LOOPBACK_TLS[@]}" \
    --host=127.0.0.1 --user=cloudyard --datadir="$LIVE" --target-dir="$WORK" \
    --log-copy-interval=100 "${@:2}" 2>"$WORK/output" &
  backup=$!
  until await 2 has_ended $backup; do "$1"; done
  wait $reader
  wait $backup || fail "mariadb-backup failed. $(errors_in "$WORK/log")"
}

# The usual kind of copy. mariadb-backup blocks commits for a moment at its end, and the read view
# is opened in that moment.
copy_with_locks() {
  local pattern="position: filename '(.*)', position '(.*)', GTID of the last change '(.*)'"
  stream_files assert_commits_proceed
  [[ $(grep 'binlog position' "$WORK/log") =~ $pattern ]] || fail 'The copy has no position.'
  COPIED_AT=${BASH_REMATCH[1]},${BASH_REMATCH[2]}
  GTID=${BASH_REMATCH[3]}
  in_session "DO release_lock('cloudyard backup')"
}

# A commit that waits for a replica holds a lock that mariadb-backup needs, so the missing replica
# could never be created. While nothing commits, that lock is not needed, and only schema changes
# are blocked.
copy_while_commits_wait() {
  local ending=
  if [ -n "${IS_FOR_REPLICA-}" ]; then
    (sleep 5 && end_tenant_sessions) >&2 &
    ending=$!
  fi
  in_session 'BACKUP STAGE START; BACKUP STAGE BLOCK_DDL' \
    'A schema change is waiting for a replica, and no copy can be taken until it ends.'
  [ -z "$ending" ] || has_ended $ending || kill $ending
  open_read_view
  COPIED_AT=$(in_session "$POSITION")
  # A server that was copied, and has logged nothing since, knows only its starting position.
  GTID=$(in_session "SELECT coalesce(nullif(
    binlog_gtid_pos('${COPIED_AT%,*}', ${COPIED_AT#*,}), ''), @@gtid_slave_pos)")
  stream_files assert_nothing_committed --no-lock --binlog-info=off
  assert_nothing_committed
}

# A schema change that waits for a replica prevents any copy, and ends only when the commits ahead
# of it do. Killing the session that waits for the acknowledgement releases its whole commit group.
# So that session is killed last, and logins are refused meanwhile. No client is then told of a
# commit that no replica has.
end_tenant_sessions() {
  as_system_user --delimiter=// -e "BEGIN NOT ATOMIC
    DECLARE CONTINUE HANDLER FOR 1094 BEGIN END;
    DECLARE EXIT HANDLER FOR SQLEXCEPTION BEGIN SET GLOBAL init_connect = ''; RESIGNAL; END;
    IF EXISTS ($WAITING) THEN
      SET GLOBAL init_connect = 'SIGNAL SQLSTATE ''08004''';
      FOR it IN (SELECT id FROM information_schema.processlist WHERE user NOT IN ('cloudyard', 'cloudyard_monitor', 'event_scheduler', 'system user')
        AND (user <> 'root' OR state LIKE '%semi-sync ACK%')
        ORDER BY state LIKE '%semi-sync ACK%') DO KILL CONNECTION it.id; END FOR;
      FOR attempt IN 1..100 DO
        DO (SELECT sleep(0.03) FROM information_schema.processlist WHERE command = 'Killed' LIMIT 1);
      END FOR;
      SET GLOBAL init_connect = '';
    END IF;
  END"
}

# Prints an xbstream archive. The server allows one backup at a time.
back_up() {
  local lost
  require_backup_programs
  open_session
  in_session "DO get_lock('cloudyard backup', 31536000)"
  if commits_wait; then copy_while_commits_wait; else copy_with_locks; fi
  # This query cannot run earlier, because it would wait for a schema change that is waiting for a
  # replica.
  lost=$(as_system_user -e "SELECT group_concat(table_name) FROM information_schema.tables
    WHERE table_schema = database() AND engine = 'MEMORY' HAVING count(*)")
  [ -z "$lost" ] || fail "The rows of these tables are only in memory, and cannot be copied: $lost"
  echo "$GTID" >"$WORK/$POSITION_FILE"
  (cd "$WORK" && mbstream -c $POSITION_FILE)
}

with_work_folder() {
  WORK=$(mktemp -d)
  trap 'kill $(jobs -p) 2>/dev/null || true; rm -rf "$WORK"' EXIT
  "$@"
}

dump() { with_work_folder back_up_and_record; }

back_up_and_record() {
  versions >"$WORK/before"
  back_up
  echo "position=$((${GTID##*-}))" >&2
  (($(wc -l <"$WORK/before") <= MAX_OBJECTS)) || return 0
  {
    definition_digests as_system_user "$LIVE"
    # A read view that was opened too late would hold commits that the backup lacks.
    [ "$(in_session "SELECT @@in_transaction; $POSITION")" != $'1\n'"$COPIED_AT" ] ||
      table_digests in_session
  } >"$WORK/digests"
  versions >"$WORK/after"
  without_changed "$WORK/before" "$WORK/after" <"$WORK/digests" >&2
}

# Runs until no replica has asked for a copy for a while. `cat` keeps running until the copies in
# progress end.
serve_copies() {
  local listener=TCP-LISTEN:$COPY_PORT sender=nofork
  [ -z "$HAS_TLS" ] || listener=OPENSSL-LISTEN:$COPY_PORT,cert=$CERTIFICATE,verify=0 sender=pipes
  socat -b 65536 "$listener,fork,reuseaddr,max-children=16,accept-timeout=15,keepalive" \
    EXEC:"bash $ETC/server.sh send_copy,$sender" 2>&1 | cat >&2
}

# Anything in the VPC can connect, so a replica proves that it has the system password.
proof_for() { sha256sum <<<"$1 $SYSTEM_PASSWORD"; }

# The reason for a failure is sent after the archive, for the replica's status.
send_copy() {
  local challenge proof output
  challenge=$(head -c 32 /dev/urandom | base64)
  echo "$challenge"
  read -r -t 5 -n 100 proof
  [ "$proof" = "$(proof_for "$challenge")" ] || exit 1
  exec 3>&1
  output=$({ IS_FOR_REPLICA=1 bash "$ETC/server.sh" with_work_folder back_up | gzip -1 >&3; } 2>&1) ||
    printf '\nfault=%s\n' "$(tail -n 3 <<<"$output" | tr '\n' ' ')"
}
