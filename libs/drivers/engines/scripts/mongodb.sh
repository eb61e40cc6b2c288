# shellcheck shell=bash
admin() { python3 "$ETC/admin.py" "$@"; }
client() { admin answer; }

# Starting Python is slow, so it is not started for a server that does not listen.
is_listening() { { : </dev/tcp/127.0.0.1/"$PORT"; } 2>/dev/null; }
is_ready() { is_listening && admin is_ready; }

# A new primary is initiated by `apply`. A replica is copied by MongoDB, once its primary has added it.
initialize() { :; }
copy_primary() { :; }

# It logs each connection that does not log in, and the proxy's checks make several a second.
without_checks() { trap '' INT TERM && exec grep --line-buffered -v '"id":10483900,'; }

# MongoDB takes a key only from a file that nobody else can read.
serve() {
  install -m 600 "$ETC/key" /tmp/key
  echo "$REQUIRES_TLS" >/tmp/requires-tls
  exec mongod --config "$ETC/server.conf" --dbpath "$LIVE" > >(without_checks)
}

describe() { is_listening && query describe; }

# A running server can begin to require TLS, but cannot stop.
apply() {
  cmp -s "$ETC/key" /tmp/key || verdict restart
  [ -n "$REQUIRES_TLS" ] || [ -z "$(</tmp/requires-tls)" ] || verdict restart
  echo "$REQUIRES_TLS" >/tmp/requires-tls
  admin apply || verdict waiting
}

# shellcheck disable=SC2034 # server.sh reads it.
TOO_MANY_CONNECTIONS=

log_in() { admin log_in "$@"; }

# The steps of a switchover, and of going on without a majority.
stand_aside() { admin stand_aside; }
step_down() { admin step_down "$@"; }
step_up() { admin step_up; }
keep_only() { admin keep_only "$@"; }

# tool <name> <URL> <arguments>: runs one of MongoDB's tools on an archive. They share the helper's memory with a server.
tool() {
  echo "uri: $2" >/tmp/tool.yaml
  GOMEMLIMIT=128MiB "$1" --config /tmp/tool.yaml --archive --numParallelCollections 1 "${@:3}" 2>/tmp/tool.log ||
    fail "$(grep -o 'Failed: .*' /tmp/tool.log || tail -n 3 /tmp/tool.log)"
}

# The archive ends with the oplog of the time that it took, and so restores to the instant of its end.
# The helper shares the server's loopback, where there is no one else to mistake it for.
dump() {
  local options='authSource=local&directConnection=true&tls=true&tlsInsecure=true'
  tool mongodump "mongodb://__system:$(<"$ETC/key")@127.0.0.1:$PORT/?$options" --oplog |
    inspect /tmp/digests python3 "$ETC/digests.py" "$DATABASE" --with-checksum
  cat /tmp/digests >&2
}

load_archive() {
  inspect /tmp/checksum sha256sum |
    tool mongorestore "$1" --oplogReplay --maintainInsertionOrder --bypassDocumentValidation
}

# The helper has no network, so its server needs no login. Nothing may expire before it is compared.
restore() {
  local url="mongodb://127.0.0.1:$PORT" server
  mongod --config "$ETC/restore.conf" --dbpath "$NEW" --setParameter ttlMonitorEnabled=false >/tmp/log &
  server=$!
  await 120 is_listening || fail "$(tail -n 3 /tmp/log)"
  receive "$1" gunzip_into load_archive "$url"
  admin drop_users
  if [ -n "${IS_VERIFYING-}" ]; then
    echo "digest=$(cut -d ' ' -f 1 /tmp/checksum) file checksum of the archive"
    tool mongodump "$url" --db "$DATABASE" | python3 "$ETC/digests.py" "$DATABASE"
    admin validate
  fi
  kill "$server"
  wait "$server" || fail "$(tail -n 3 /tmp/log)"
}
