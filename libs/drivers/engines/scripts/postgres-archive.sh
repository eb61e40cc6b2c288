# shellcheck shell=bash
# Carries the archive of WAL on across a change of primary. A standby spools nothing, but it keeps the
# latest WAL that it has received. So a new primary can supply what the old one had not yet archived.
SEGMENT_BYTES=$((16 * 1024 * 1024))
SEGMENT_NAME='^[0-9A-F]{24}'

position_of_lsn() { echo $((16#${1%/*} << 32 | 16#${1#*/})); }
number_of_segment() { echo $((16#${1:8:8} * 256 + 16#${1:16:8})); }

# Fails if the server no longer has the file. One that is recycled during the copy has lost its name.
spool_from_server() {
  [ ! -e "$SPOOL/$1.gz" ] || return 0
  gzip -1 2>/dev/null <"$LIVE/pg_wal/$1" >"$SPOOL/partial.$$" && [ -e "$LIVE/pg_wal/$1" ] &&
    sync "$SPOOL/partial.$$" && mv "$SPOOL/partial.$$" "$SPOOL/$1.gz"
}

# fill_spool <position> <segment>: spools all WAL from the position up to that segment, along the history
# of the segment's timeline. Fails if some of it is gone.
fill_spool() {
  local needed=$(($1 / SEGMENT_BYTES)) history=${2:0:8}.history parents=() ends=()
  local first last number timeline parent lsn at name
  first=$needed last=$(number_of_segment "$2")
  if [ -e "$LIVE/pg_wal/$history" ]; then
    spool_from_server "$history" || return
    while read -r parent lsn _; do
      [[ $lsn != */* ]] || parents+=("$parent") ends+=($(($(position_of_lsn "$lsn") / SEGMENT_BYTES)))
    done <"$LIVE/pg_wal/$history"
    # A timeline begins before a record that was only partly received, and a record can have 1 GB.
    ((ends[-1] >= needed || ends[-1] < needed - 64)) || first=${ends[-1]}
  fi
  for ((number = first; number < last; number++)); do
    timeline=$((16#${2:0:8}))
    for ((at = ${#ends[@]} - 1; at >= 0 && ends[at] > number; at--)); do timeline=${parents[at]}; done
    printf -v name %08X%08X%08X "$timeline" $((number / 256)) $((number % 256))
    spool_from_server "$name" || ((number < needed)) || return
  done
  sync "$SPOOL"
}

# Prints the position at which the last segment of a sorted listing ends.
report_end_of_segments() {
  local name
  name=$(grep -E "$SEGMENT_NAME\.gz$" <<<"$1" | tail -n 1) || return 0
  echo "position=$((($(number_of_segment "$name") + 1) * SEGMENT_BYTES))"
}

# The timeline that recovery follows: the newest in the last batch, whose listing is in the given file.
# Earlier batches may hold WAL that a failover has discarded.
target_timeline() {
  local name
  name=$(grep -E "$SEGMENT_NAME\.gz$" "$1" | LC_ALL=C sort | tail -n 1)
  if grep -qx "START TIMELINE: $((16#${name:0:8}))" "$NEW/backup_label"; then echo current; else echo $((16#${name:0:8})); fi
}
