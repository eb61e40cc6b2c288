# shellcheck shell=sh
# Reports the state and the usage of disks, and changes nothing.

# Where a helper container sees the disks, Docker's volumes, and the list of their mounts.
disks=/disks
volumes=/volumes
mountinfo=/proc/self/mountinfo

# is_healthy_mount <a disk's mount point>. A filesystem is still listed after an I/O error. XFS then
# refuses all access, and ext4 has a flag.
is_healthy_mount() {
  [ -d "$1" ] && awk -v ending="${1#"${1%/*/*}"}\$" '
    $5 ~ ending { options = $NF }
    END { exit options == "" || options ~ /(^|,)(ro|emergency_ro|shutdown)(,|$)/ }' "$mountinfo"
}

# bytes <arithmetic on stat's fields> <stat's other arguments>
# shellcheck disable=SC2004 # Without the $, some shells take the sum for one number.
bytes() { sum=$(stat -c "$@" 2>/dev/null) && echo $(($sum)); }

# measure_usage <volume id>... Prints the host's free bytes. Then, for each volume, prints the bytes
# that it takes on the host and the bytes used inside it.
measure_usage() {
  bytes '%a * %S' -f "$disks" || bytes '%a * %S' -f "$volumes"
  for id; do
    disk=$disks/$id
    plain=$volumes/cloudyard-volume-$id/_data
    taken=0
    used=offline
    if [ -d "$disk" ]; then
      taken=$(bytes '%b * %B' "$disk/$id.img") || taken=0
      if [ -d "$disk/mnt/data" ] && is_healthy_mount "$disk/mnt"; then
        used=$(bytes '(%b - %f) * %S' -f "$disk/mnt") || used=offline
      fi
    elif [ -d "$plain" ]; then
      # Files that vanish during the count make du fail, but its sum is still right.
      kb=$(timeout 30 du -sxk "$plain" 2>/dev/null | cut -f 1) || true
      taken=$((${kb:-0} * 1024))
      used=$taken
      [ -n "$kb" ] || used=unknown
    fi
    echo "$id $taken $used"
  done
}
