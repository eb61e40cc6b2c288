# shellcheck shell=bash
# The archive of the binary log. Every server keeps the latest of that log, under the same GTIDs, so
# nothing is spooled, and a new primary can supply what the old one had not yet archived.
begin_spool() { :; }
end_spool() { :; }
trim_spool() { :; }

# The number of the last GTID before a place in the log. A server that was copied begins with none.
number_before() { sql -Ne "SELECT substring_index(binlog_gtid_pos('$1', $2), '-', -1)"; }

# The newest file that has all transactions after the given one, or else the oldest file.
file_after() {
  local name number
  for name in $(sed 's,.*/,,' "$LIVE/binlog.index" | tac); do
    number=$(number_before "$name" 4)
    if [[ ! $number =~ ^[0-9]+$ ]] || ((number <= $1)); then break; fi
  done
  echo "$name"
}

# seal <archive generation> <activity at which there is nothing to do> <position to resume at>
# <activity at the last seal> <position at the last seal>. The activity is the place in the log.
seal() {
  local facts through is_read_only end from=$4 position
  # shellcheck disable=SC2153 # mariadb-backup.sh sets it.
  facts=$(sql -Ne "SELECT floor(unix_timestamp(now(3)) * 1000), @@read_only; $POSITION")
  { read -r through is_read_only && read -r end; } <<<"$facts"
  [ "$is_read_only" = 0 ] || verdict waiting
  [ "$end" != "$2" ] || verdict idle
  [ -z "$3" ] && [ -f "$LIVE/${from%,*}" ] || from=$(file_after "${3:-$5}"),4
  position=$(number_before "${end%,*}" "${end#*,}")
  [ -n "$position" ] || position=$(sql -Ne "SELECT substring_index(@@gtid_slave_pos, '-', -1)")
  echo "through=$through"
  echo "activity=$end"
  echo "position=${position:-0}"
  echo "last=$from,$end"
}

# print_part <file> <from> <to>, after its length.
print_part() {
  printf %020d $(($3 - $2))
  dd if="$1" bs=64K iflag=skip_bytes,count_bytes skip="$2" count=$(($3 - $2)) status=none
}

# Prints the events between two places in the log. A file's first event describes its format, and so is
# always among them.
pack_spool() {
  local first from last to number file
  IFS=, read -r first from last to <<<"$1"
  for ((number = 10#${first#*.}; number <= 10#${last#*.}; number++, from = 4)); do
    printf -v file %s/binlog.%06d "$LIVE" "$number"
    ((from == 4)) || print_part "$file" 4 $((4 + $(od -An -tu4 -j13 -N4 "$file")))
    print_part "$file" "$from" "$(if [ "${file##*/}" = "$last" ]; then echo "$to"; else stat -c %s "$file"; fi)"
  done
}

# A worker has cut the log at the time to restore. It is applied as a replica would apply it, and never
# as text, in which a tenant's statement could smuggle another to the superuser.
receive_log() {
  local size
  while read -r size || fail 'The archived log broke off.'; ((size > 0)); do
    head -c "$size"
  done >"$NEW/relaylog.000001"
  echo ./relaylog.000001 >"$NEW/relaylog.index"
}

is_log_applied() {
  local status
  status=$(sql --socket=/tmp/offline.sock --vertical -e 'SHOW SLAVE STATUS') || fail "$(errors_in /tmp/log)"
  [[ $status == *'Slave_SQL_Running: Yes'* ]] ||
    fail "The archived log could not be applied. $(sed -n 's/^ *Last_SQL_Error: //p' <<<"$status" | cut -c -400)"
  [[ $status == *'Slave_SQL_Running_State: Slave has read all relay log'* ]]
}

apply_log() {
  offline_sql -e "CHANGE MASTER TO master_host = 'archive', master_use_gtid = no,
    relay_log_file = 'relaylog.000001', relay_log_pos = 4; START SLAVE SQL_THREAD"
  until is_log_applied; do sleep 0.1; done
  offline_sql -e 'STOP SLAVE; RESET SLAVE ALL'
}
