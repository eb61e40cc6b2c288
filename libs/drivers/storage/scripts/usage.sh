# shellcheck shell=bash
# Reports the state and the usage of disks, and changes nothing.

# A filesystem is still listed after an I/O error. XFS then refuses all access, and ext4 has a flag.
is_healthy_mount() {
  local broken='(^|,)(ro|emergency_ro|shutdown)(,|$)'
  mountpoint -q "$1" &&
    [[ ! $(findmnt --noheadings --output FS-OPTIONS --mountpoint "$1") =~ $broken ]]
}

# measure_usage <volume id>... Prints the host's free bytes. Then, for each volume, prints the bytes
# that it takes on the host and the bytes used inside it. /volumes is Docker's directory of volumes.
measure_usage() {
  local id disk plain taken used
  df --output=avail -B1 /disks | tail -n 1
  for id; do
    disk=/disks/$id
    plain=/volumes/cloudyard-volume-$id/_data
    taken=0
    used=offline
    if [ -d "$disk" ]; then
      taken=$(du -B1 "$disk/$id.img" 2>/dev/null | cut -f 1) || true
      if [ -d "$disk/mnt/data" ] && is_healthy_mount "$disk/mnt"; then
        used=$(df --output=used -B1 "$disk/mnt" | tail -n 1) || true
      fi
    elif [ -d "$plain" ]; then
      # Files that vanish during the count make du fail, but its sum is still right.
      taken=$(timeout 30 du -sxB1 "$plain" 2>/dev/null | cut -f 1) || true
      used=${taken:-unknown}
    fi
    # df pads its numbers with spaces.
    echo "$id ${taken:-0} ${used// /}"
  done
}
