# shellcheck shell=bash
# The functions for an unencrypted loop disk. fscrypt.sh defines the same ones for an encrypted disk.
# They work on $IMAGE and `mnt`, in the disk's directory.

is_encrypted() { false; }

# Shared blocks (reflink) are off, so that whatever fits in a volume also fits in its restored copy.
# nrext64 and rmapbt are Debian 13's new defaults. Linux mounts the first only from 5.19 on, and the
# second takes space from the tenant.
format() { mkfs.xfs -q -m "uuid=$DISK_ID,reflink=0,rmapbt=0" -i nrext64=0 "$1"; }
mount_image() { mount -t xfs -o loop,discard "$IMAGE" mnt; }
mount_copy() { mount --mkdir -t xfs -o loop,nouuid "$1" /copy; }
make_data_directory() { make_directory 1777 mnt/data; }
unlock() { :; }
undo_growth() { :; }

grow_to() {
  extend_to "$1"
  losetup --set-capacity "$(device)"
  xfs_growfs mnt
}
