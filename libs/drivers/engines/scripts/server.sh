# shellcheck shell=bash
# The main process of a database's container, and the commands that a worker runs in it: `bash
# server.sh <command>`. The file `plan` holds the desired state as variables, and `engine.sh` holds
# whatever differs between engines.
#
# Three variables of the plan keep older names, because running containers read them:
# - WITNESSES: the primary's peers, which are its replicas on other hosts.
# - SOLITUDE_SECONDS: the isolation timeout.
# - SEED: the data generation.
set -euo pipefail
ETC=/etc/cloudyard
# shellcheck source=/dev/null # server-files.ts generates the plan.
. $ETC/plan
LIVE=$DATA/live
NEW=$DATA/new
# shellcheck disable=SC2034 # The engines' scripts read these.
CERTIFICATE=$ETC/server.pem AUTHORITY=$ETC/ca.pem
# A plan that an earlier release wrote lacks these.
: "${HAS_TLS=}" "${REQUIRES_TLS=}" "${UPGRADE=}"
# An engine that needs one of these overrides it.
trim_log() { :; }
prepare_data() { :; }
take_upgraded_data() { :; }
# shellcheck source=/dev/null # Each engine has its own file, which is checked by itself.
. $ETC/engine.sh

fail() { echo "$*" >&2; exit 1; }
verdict() { echo "verdict=$1"; exit 0; }
contents() { [ ! -e "$1" ] || echo "$(<"$1")"; }
has_ended() { ! kill -0 "$1" 2>/dev/null; }

# await <seconds> <command>
await() {
  local end=$((${EPOCHREALTIME/./} + $1 * 1000000))
  until "${@:2}"; do
    ((${EPOCHREALTIME/./} < end)) || return 1
    sleep 0.03
  done
}

# Data is built in NEW and then moved, so that LIVE is either complete or absent.
build() {
  rm -rf "$LIVE" "$NEW"
  mkdir -m 700 "$NEW"
  "$@"
  echo "$SEED" >"$NEW/cloudyard-seed"
  sync --file-system "$NEW"
  mv "$NEW" "$LIVE"
  sync "$DATA"
}

rebuild() { build copy_primary; }

# Sets NOW from a monotonic clock.
now() { read -r NOW _ </proc/uptime && NOW=${NOW%.*}; }
heard() { echo "$NOW" >"/tmp/heard.$1"; }
LAST_HEARD=-$SOLITUDE_SECONDS

# Fails for a primary that may have been replaced: for the whole isolation timeout, no worker has
# probed it and it has reached no peer.
is_in_contact() {
  local peer file at
  now
  [ -n "$WITNESSES" ] || LAST_HEARD=$NOW
  for peer in $WITNESSES; do
    { timeout 1 bash -c ": </dev/tcp/$peer/$PORT" && heard "$peer"; } 2>/dev/null &
  done
  for file in /tmp/heard.*; do
    if [ -e "$file" ] && read -r at <"$file" && ((at > LAST_HEARD)); then LAST_HEARD=$at; fi
  done
  ((NOW - LAST_HEARD < SOLITUDE_SECONDS))
}

# The watchdog, for what must work without a worker: trimming the log, and fencing an isolated
# primary. After the fence Docker restarts the container, and `boot` waits until there is contact
# again.
guard() {
  echo $$ >/tmp/guard
  set +eu
  # The plan may be half written. The variables then keep their previous values.
  # shellcheck source=/dev/null # server-files.ts generates the plan.
  while . $ETC/plan; is_in_contact; do
    trim_log
    sleep 1
  done
  echo 'The primary reaches neither a worker nor a replica, and stops so that one can take over.' \
    >/proc/1/fd/2
  kill -KILL -1
}

# The server never runs without the watchdog. A watchdog that ends is restarted, and if this process
# ends, so does the container.
supervise() {
  local guard=
  serve &
  SERVER=$!
  trap 'kill -s $STOP_SIGNAL $SERVER' INT TERM
  set +e
  until has_ended $SERVER; do
    if has_ended "$guard"; then
      bash $ETC/server.sh guard &>/dev/null &
      guard=$!
    fi
    # `wait -n` misses a child that ended just before it.
    sleep 5 &
    wait -n
  done
  wait $SERVER
}

# In a container that an earlier release started, the server is the main process until the next
# restart. The watchdog must not be a child of that server, which would treat its exit as a crash.
guard_unsupervised() {
  [ ! -e /tmp/supervised ] || return 0
  if [ -s /tmp/guard ] && grep -qs guard "/proc/$(</tmp/guard)/cmdline"; then return 0; fi
  (bash $ETC/server.sh guard </dev/null &>/dev/null &)
}

boot() {
  # This fails on an encrypted disk that is still locked, where removing files would succeed.
  touch "$DATA/.writable"
  rm -rf /tmp/applied /tmp/heard.*
  touch /tmp/supervised
  echo "$SEED" >/tmp/booted-seed
  trap 'exit 0' INT TERM
  take_upgraded_data
  if [ -n "$SOURCE" ] && (($(contents "$LIVE/cloudyard-seed") + 0 < SEED)); then
    until bash $ETC/server.sh rebuild 2>/tmp/rebuild-errors & wait $!; do
      tail -n 2 /tmp/rebuild-errors | tee /tmp/fault >&2
      sleep 1
    done
    rm -f /tmp/fault
  elif [ ! -d "$LIVE" ]; then
    [ -n "$MAY_INITIALIZE" ] || fail "The server's data is missing from its volume."
    build initialize
  fi
  until is_in_contact; do sleep 0.25; done
  wait
  supervise
}

# Starting `stat` is much of a probe's cost, so a process that probes often reuses the figure.
free_bytes() {
  if ((SECONDS >= ${MEASURE_AGAIN_AT-0})); then
    FREE_BYTES=$(($(stat --file-system --format='%a * %S' "$DATA")))
    MEASURE_AGAIN_AT=$((SECONDS + 4))
  fi
  echo "free_bytes=$FREE_BYTES"
}

# report_file <name> <file>
report_file() {
  local value=
  [ ! -e "$2" ] || read -r value <"$2" || true
  echo "$1=$value"
}

# Runs SQL through the engine's `client`.
query() { client <<<"$1"; }

# Prints `name=value` lines, and changes nothing that a tenant could see.
probe() {
  now && heard worker
  guard_unsupervised
  echo "digest=$DIGEST"
  report_file applied_digest /tmp/applied
  report_file seed /tmp/booted-seed
  free_bytes
  describe || true
}

# Answers each line of input with a probe and an empty line. All probes share one connection to the
# server, since making one costs far more than the queries do.
probe_on_request() {
  if declare -F client >/dev/null; then
    coproc client
    exec 7<&"${COPROC[0]}" 8>&"${COPROC[1]}"
    # shellcheck disable=SC2317 # The engine's `describe` calls this.
    query() {
      local line
      echo "$1; SELECT 'end of output';" >&8
      while read -r line <&7; do
        [[ $line != 'end of output'* ]] || return 0
        echo "$line"
      done
      exit 1
    }
  fi
  # The time limit ends this process if its worker has vanished without closing the connection.
  while read -r -t 300 _; do
    # shellcheck source=/dev/null # server-files.ts generates the plan.
    . $ETC/plan
    probe </dev/null
    echo
  done
}

# settle <seconds>: waits up to that long for the server to answer, and applies the plan.
settle() {
  await 1 test -s /tmp/booted-seed || verdict waiting
  [ "$(contents /tmp/booted-seed)" = "$SEED" ] || verdict restart
  now && heard worker
  await "$1" is_ready || { contents /tmp/fault >&2; free_bytes; verdict waiting; }
  apply
  echo "$DIGEST" >/tmp/applied
  probe
}

# login <host> <port>, with LOGIN_USER and LOGIN_PASSWORD. A server counts as serving even if its
# tenant has used up all connections. Those may be commits that wait for the replica that the worker
# creates next.
login() {
  local output
  output=$(log_in "$@" 2>&1) || [[ -n $TOO_MANY_CONNECTIONS && $output =~ $TOO_MANY_CONNECTIONS ]] || fail "$output"
}

# A backup needs the accounts of the plan, which a new release may have just changed.
prepare_backup() {
  [ "$(contents /tmp/applied)" = "$DIGEST" ] || verdict waiting
  prepare_data
}

# Sends a command's output in the way that `HelperContainers.streamOutput` requires.
send() {
  "$@" | dd bs=64K 2>/tmp/sent
  printf '\nsent %s\n' "$(sed -n 's/ byte.*//p' /tmp/sent)" >&2
  read -r _
}

gzipped_dump() { dump | gzip -1; }

# receive <bytes> <command>: reads that much input whatever the command does, as
# `HelperContainers.streamInput` requires.
receive() {
  head -c "$1" | {
    trap 'cat >/dev/null' EXIT
    "${@:2}"
  }
}

# inspect <file> <command>: passes the input through, and also saves the command's output for that
# input.
inspect() { { tee -p /dev/fd/3 | "${@:2}" >"$1"; } 3>&1; }

gunzip_into() { gzip -d | "$@"; }

load() { build restore "$@"; }
verify() { IS_VERIFYING=1 load "$@"; }
compare() { IS_COMPARED=1 verify "$@"; }

"$@"
