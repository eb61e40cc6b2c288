# shellcheck shell=bash
# The functions for an encrypted loop disk: ext4, with an fscrypt v2 policy on `sealed`. xfs.sh
# defines the same ones for an unencrypted disk. They work on $IMAGE and `mnt`, in the disk's directory.
#
# The key is the first line of standard input, in base64, and reaches the kernel through a pipe.
# `data` is a link to `sealed/data`. That name does not exist without the key, so Docker cannot start
# a container on a locked disk.
read -r key || exit

is_encrypted() { true; }

# With meta_bg, growth only adds blocks and moves none, so e2fsck can repair an interrupted growth.
# orphan_file and metadata_csum_seed are Debian 13's new defaults, and Linux 5.10 lacks the first.
format() {
  if ! command -v mkfs.ext4 >/dev/null; then
    echo 'The image lacks mkfs.ext4.' >&2
    exit "$EXIT_HOST_UNABLE"
  fi
  mkfs.ext4 -q -U "$DISK_ID" -b 4096 -m 0 \
    -O encrypt,meta_bg,^resize_inode,^orphan_file,^metadata_csum_seed \
    -E assume_storage_prezeroed=1,nodiscard "$1"
}

check_filesystem() {
  local status=0
  e2fsck -p "$@" "$IMAGE" >&2 || status=$?
  if ((status & 4)); then
    discard_saved_superblock
    fault "The disk's filesystem is damaged. An operator must run e2fsck on the disk's file."
  fi
  ((status < 4))
}

# resize2fs changes the superblock a few bytes at a time, and e2fsck cannot open a torn superblock.
save_superblock() {
  dd if="$IMAGE" of=superblock.new bs=2048 count=1 conv=fsync status=none
  mv superblock.new superblock
  sync .
}

discard_saved_superblock() {
  sync "$IMAGE"
  rm -f superblock
  sync .
}

uuid_in() { od --address-radix n --format x1 --skip-bytes 1128 --read-bytes 16 "$1"; }

# Puts back the superblock that an interrupted growth saved.
undo_growth() {
  [[ -f superblock && $(uuid_in superblock) = "$(uuid_in "$IMAGE")" ]] || return 0
  if ! has_loop_device; then
    dd if=superblock of="$IMAGE" bs=2048 conv=notrunc,fsync status=none
    check_filesystem -f
  fi
  discard_saved_superblock
}

mount_image() {
  has_loop_device || check_filesystem || return
  mount -t ext4 -o loop,discard,noinit_itable,errors=remount-ro "$IMAGE" mnt
}

mount_copy() { mount --mkdir -t ext4 -o loop,noinit_itable "$1" /copy; }

add_key() {
  key_id=$(printf %s "$key" | base64 -d | xfs_io -c add_enckey "$1" | grep -oE '[0-9a-f]{32}$')
}

make_data_directory() {
  add_key mnt || exit "$EXIT_HOST_UNABLE"
  make_directory 700 mnt/sealed
  xfs_io -c "set_encpolicy -v 2 $key_id" mnt/sealed
  make_directory 1777 mnt/sealed/data
  ln -sfn sealed/data mnt/data
  unlock mnt
}

unlock() {
  add_key "$1"
  [[ -d $1/data && $(xfs_io -c get_encpolicy "$1/data") == *"identifier: $key_id"* ]] ||
    fault "The disk's files are not encrypted with the volume's key."
}

# Growing a mounted ext4 needs CAP_SYS_RESOURCE, which not every host can give. So this unmounts the
# disk, and mounts it again without unlocking it.
grow_to() {
  blocks=$(dumpe2fs -h "$(device)" 2>/dev/null | sed -n 's/^Block count: *//p')
  ((blocks * 4096 < $1)) || return 0
  unmount
  if ! await_loop_release; then
    mount_image
    exit "$EXIT_IN_USE"
  fi
  save_superblock
  check_filesystem -f
  extend_to "$1"
  RESIZE2FS_FORCE_LAZY_ITABLE_INIT=1 resize2fs "$IMAGE" >&2
  discard_saved_superblock
  mount_image
}
