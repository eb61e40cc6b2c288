# shellcheck shell=bash
# Mounts every unencrypted disk, as `open_disk` would, and fails if one of them cannot be mounted.
open_unencrypted_disks() {
  local disk status=0
  for disk in /disks/*; do
    DISK_ID=${disk##*/}
    IMAGE=$DISK_ID.img
    [ "$(blkid --probe --output value --match-tag TYPE "$disk/$IMAGE")" = xfs ] || continue
    if mountpoint -q "$disk/mnt"; then continue; fi
    # In the background, a function still ends at its first error.
    open_disk &
    wait $! || status=1
  done
  return $status
}
