# shellcheck shell=bash
# Streams a volume's files to and from a tar archive in zstd.

tar_with_attributes() {
  tar --numeric-owner --acls --xattrs \
    --xattrs-include='user.*' --xattrs-include=security.capability "$@"
}

# send_archive <directory>
send_archive() {
  exec 3>&1
  sent_bytes=$(
    tar_with_attributes --format=posix --sparse -C "$1" -c . | zstd -1 -q |
      tee /proc/self/fd/3 | wc -c
  )
}

# Ends the output in the way that `HelperContainers.streamOutput` requires.
finish_sending() {
  printf '\nsent %s\n' "$sent_bytes" >&2
  read -r
}

# export_loop_disk <name of the copy>. Writers wait only while the disk's file is copied. The archive
# is then made from the copy.
export_loop_disk() {
  open_disk
  lock
  [ "$(du -B1 "$IMAGE" | cut -f 1)" -lt "$(df --output=avail -B1 /scratch | tail -n 1)" ] ||
    fault 'The host has no room for a temporary copy of the volume.'
  trap 'fsfreeze --unfreeze mnt' EXIT
  fsfreeze --freeze mnt
  cp --reflink=auto "$IMAGE" "/scratch/$1.img"
  trap - EXIT
  fsfreeze --unfreeze mnt
  flock --unlock 9
  mount_copy "/scratch/$1.img"
  unlock /copy
  send_archive /copy/data
  finish_sending
}

fingerprint() { { find /data -printf '%p %i %s %C@\0' 2>&1 || true; } | sha256sum; }

# A plain Docker volume at /data cannot be frozen, so the archive is valid only if no file changed.
export_plain_volume() {
  local before status=0
  before=$(fingerprint)
  send_archive /data || status=$?
  [ "$(fingerprint)" = "$before" ] || exit "$EXIT_CHANGED_MEANWHILE"
  [ $status = 0 ] || exit $status
  finish_sending
}

replace_files() {
  find /data -mindepth 1 -delete &&
    zstd -d -q | tar_with_attributes --same-permissions --same-owner -C /data -x
}

# import_archive <bytes>. Replaces everything in /data with the archive on standard input. It reads
# the whole input even after a failure, as `HelperContainers.streamInput` requires.
import_archive() {
  head -c "$1" | {
    status=0
    replace_files || status=$?
    cat >/dev/null
    exit $status
  }
  sync --file-system /data
}
