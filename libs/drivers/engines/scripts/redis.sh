# shellcheck shell=bash
SOCKET=$DATA/redis.sock

# as_system_user <seconds> <argument>...: a server that an earlier release started has no Unix socket.
as_system_user() {
  local via=()
  [ ! -S "$SOCKET" ] || via=(-s "$SOCKET")
  REDISCLI_AUTH=$SYSTEM_PASSWORD timeout "$1" redis-cli "${via[@]}" --user cloudyard "${@:2}"
}

cli() { as_system_user 25 -e --raw "$@" | tr -d '\r'; }

is_ready() { [ "$(cli ping 2>/dev/null)" = PONG ]; }
initialize() { :; }

# With appendonly on, Redis would ignore a restored dump.rdb. `apply` turns it on after the dump is
# loaded.
serve() {
  if [ -e "$LIVE/dump.rdb" ]; then exec redis-server "$ETC/server.conf" --appendonly no; fi
  exec redis-server "$ETC/server.conf"
}

describe() {
  is_ready || return
  cli info server | sed -n 's/^redis_version:/version=Redis /p'
  echo writable=true
}

is_saved() { ! cli info persistence | grep -E '^aof_rewrite_(in_progress|scheduled):1' >/dev/null; }

# Everything is changed in the running server, since a restart could empty it.
apply() {
  local output
  [ -z "$HAS_TLS" ] || [ -S "$SOCKET" ] || verdict restart
  output=$(cli <"$ETC/commands" | sed '/^OK$/d; /^$/d')
  [ -z "$output" ] || { echo "$output" >&2; verdict rejected; }
  if [ -n "$IS_PERSISTENT" ]; then
    await 5 is_saved || verdict waiting
    rm -f "$LIVE/dump.rdb"
  else
    rm -rf "$LIVE/appendonlydir"
    [ -n "$MAY_INITIALIZE" ] || rm -f "$LIVE/dump.rdb"
  fi
}

# Before a planned restart of a cache without persistence. `serve` loads what this has it save.
keep_keys() { cli config set shutdown-on-sigterm save >/dev/null; }

# Redis refuses a client for lack of connections before it checks the password, so no error counts.
# shellcheck disable=SC2034 # server.sh reads it.
TOO_MANY_CONNECTIONS=

log_in() {
  local output verifying=()
  [ -z "$HAS_TLS" ] || verifying=(--tls --cacert "$AUTHORITY")
  output=$(REDISCLI_AUTH=$LOGIN_PASSWORD timeout 2 redis-cli "${verifying[@]}" -h "$1" -p "$2" --raw ping)
  [ "$output" = PONG ] || fail "$output"
}

# Reports the tenant's memory, keys and connections, without Cloudyard's own connections.
measure() {
  cli info memory | sed -n 's/^\(used_memory\|maxmemory\):/\1=/p'
  cli info keyspace | sed -n 's/^\(db[0-9]*\):keys=\([0-9]*\).*/\1=\2/p'
  echo "clients=$(cli client list | sed '/ user=cloudyard/d; /^$/d' | wc -l)"
}

flush() { cli flushall; }

# Prints the key counts, and the statistics that change when any key is written, expires or is
# evicted.
activity() {
  cli info persistence stats keyspace |
    sed -nE 's/,avg_ttl.*//; /^(rdb_changes_since_last_save|rdb_last_save_time|expired_keys|evicted_keys|db[0-9]+):/p'
}

# Keys are counted before and after the fork. The counts describe the file only if nothing changed
# in between.
dump() {
  local before
  before=$(activity)
  as_system_user 0 --rdb - | {
    dd bs=1 count=1 status=none
    activity >/tmp/after </dev/null
    cat
  } | inspect /tmp/checksum sha256sum
  {
    echo "digest=$(cut -d ' ' -f 1 /tmp/checksum) file checksum of dump.rdb"
    [ "$before" != "$(</tmp/after)" ] || awk -F '[=,]' '/^db/ { all += $2; expiring += $4 } END {
      printf "digest=%d key count of all\ndigest=%d key count of expiring\n", all, expiring }' /tmp/after
  } >&2
}

restore() {
  receive "$1" gunzip_into dd of="$NEW/dump.rdb" status=none
  redis-check-rdb "$NEW/dump.rdb" >/tmp/log || fail "$(tail -n 8 /tmp/log)"
  [ -n "${IS_VERIFYING-}" ] || return 0
  echo "digest=$(sha256sum "$NEW/dump.rdb" | cut -d ' ' -f 1) file checksum of dump.rdb"
  sed -nE 's/^\[info\] ([0-9]+) expires/digest=\1 key count of expiring/p
    s/^\[info\] ([0-9]+) keys read/digest=\1 key count of all\nfinding=Redis read the whole snapshot, and found \1 key(s)./p' /tmp/log
}
