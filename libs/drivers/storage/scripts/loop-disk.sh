# shellcheck shell=bash
# Creates, opens, grows and destroys a loop disk. DISK_ID is the volume's id, and also the UUID of
# its filesystem.
#
# /disks/<id> is the disk's directory on the host. It holds the sparse file and the mount point `mnt`.
# The tenant's files are in `mnt/data`. That directory does not exist while the filesystem is
# unmounted, so Docker cannot start a container on an unmounted disk.
IMAGE=$DISK_ID.img

# Ends with a message for the tenant, about a problem that a retry will not fix.
fault() {
  echo "$*" >&2
  exit "$EXIT_FAULT"
}

fault_missing() { fault "The disk's file is missing from the host."; }

# make_directory <mode> <path>
make_directory() {
  # shellcheck disable=SC2174 # The parent always exists. -p only makes this safe to repeat.
  mkdir -p -m "$1" "$2"
}

enter_disk_directory() {
  cd "/disks/$DISK_ID" || fault_missing
  exec 9>lock
}

# A helper freezes the filesystem only while it holds the lock. So a freeze that the lock's next
# holder finds was left by a helper that was killed.
thaw() { ! mountpoint -q mnt || fsfreeze --unfreeze mnt 2>/dev/null || true; }

lock() {
  flock 9
  thaw
}

verify_uuid() {
  local found
  found=$(blkid --probe --output value --match-tag UUID "$1") || found=none
  [ "$found" = "$DISK_ID" ] || fault "The disk holds the wrong filesystem, whose UUID is $found."
}

# The kernel releases the loop device with the last unmount, so its number is never recorded.
mount_disk() { mountpoint -q mnt || mount_image; }
unmount() { while findmnt --mountpoint "$PWD/mnt" >/dev/null; do umount "$PWD/mnt"; done; }
device() { findmnt --noheadings --output SOURCE --mountpoint mnt | tail -n 1; }
has_loop_device() { [ -n "$(losetup --associated "$IMAGE")" ]; }
extend_to() { [ "$(stat --format %s "$IMAGE")" -ge "$1" ] || truncate --size "$1" "$IMAGE"; }

await_loop_release() {
  for _ in {1..50}; do
    has_loop_device || return 0
    sleep 0.1
  done
  return 1
}

# create_disk <bytes>
create_disk() {
  local output unsupported='loop device|unknown filesystem|wrong fs type'
  make_directory 700 "/disks/$DISK_ID"
  enter_disk_directory
  lock
  if [ ! -f "$IMAGE" ]; then
    rm -f blank.img
    truncate --size "$1" blank.img
    format blank.img
    mv blank.img "$IMAGE"
  fi
  mkdir -p mnt
  undo_growth
  if ! output=$(mount_disk 2>&1); then
    echo "$output" >&2
    if losetup --find && [[ ! $output =~ $unsupported ]]; then exit 1; fi
    exit "$EXIT_HOST_UNABLE"
  fi
  # An earlier run may have created the file, before a larger size was requested.
  grow_to "$1"
  make_data_directory
  sync .. . mnt mnt/data
}

# Mounts and unlocks the disk if need be, and checks that it holds the right filesystem.
open_disk() {
  enter_disk_directory
  # Growth unmounts an encrypted disk, and holds the lock meanwhile.
  if is_encrypted; then lock; fi
  if ! is_healthy_mount "$PWD/mnt"; then
    lock
    is_healthy_mount "$PWD/mnt" || unmount
    [ -f "$IMAGE" ] || fault_missing
    undo_growth
    verify_uuid "$IMAGE"
    mount_disk
    if ! is_healthy_mount "$PWD/mnt"; then
      unmount
      fault "The disk's filesystem has shut down after an I/O error." \
        'Stop its instance and start it again.'
    fi
  fi
  verify_uuid "$(device)"
  if flock --nonblock 9; then thaw; fi
  unlock mnt
}

# grow_disk <bytes>
grow_disk() {
  open_disk
  lock
  grow_to "$1"
  unlock mnt
}

destroy_disk() {
  [ -d "/disks/$DISK_ID" ] || exit 0
  enter_disk_directory
  lock
  unmount
  if await_loop_release; then exec rm -rf --one-file-system "/disks/$DISK_ID"; fi
  echo "Something on the host still holds the disk's loop device." >&2
  exit 1
}

# Tests what the host supports: creates a small disk among the helper's own files, and writes to it.
test_disk() {
  cd /tmp || exit
  mkdir mnt
  truncate --size 16M "$IMAGE"
  format "$IMAGE"
  mount_image
  make_data_directory
  echo written >mnt/data/file
  sync mnt/data/file
  umount mnt
}
