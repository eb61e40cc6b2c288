# shellcheck shell=sh
# disk.sh <Docker's data directory> <reserve file>. Reads one request from each line: the name of a
# function below, and its arguments. Each answer ends with an empty line.

data=.$1
reserve_file=$2

# This process's parent is the container runtime, which sees the host's files. Going through it needs
# no mount, so the agent keeps no other container's filesystem busy. Paths that begin with `.` are
# the host's.
until read -r _ _ _ parent _ </proc/$$/stat && cd "/proc/$parent/root"; do sleep 0.1; done

# The filesystems of containers' own files and of volumes, which are usually the same one.
space() { stat -f -c '%S %b %f %a' / "$data"; }

# reserve [<bytes>]. Prints the size of the reserve file, after changing it if that is asked for.
reserve() {
  if [ $# = 1 ]; then
    truncate -s "$1" "$reserve_file"
    [ "$1" = 0 ] || fallocate -l "$1" "$reserve_file" || truncate -s 0 "$reserve_file"
  fi
  stat -c %s "$reserve_file" || echo 0
}

# Prints the time. Then, for each container that runs: its id, the bytes that its processes have
# written to files, and their pids.
processes() {
  date +%s
  printf '%s\n' /proc/[0-9]* | awk '{
    id = ""
    while (id == "" && (getline line < ($0 "/cgroup")) > 0)
      if (match(line, /[0-9a-f]{64}/)) id = substr(line, RSTART, RLENGTH)
    close($0 "/cgroup")
    if (id == "") next
    pids[id] = pids[id] " " substr($0, 7)
    while ((getline line < ($0 "/io")) > 0)
      if (line ~ /^write_bytes/) written[id] += substr(line, 14)
    close($0 "/io")
  }
  END { for (id in pids) printf "%s %.0f%s\n", id, written[id], pids[id] }'
}

# The container's writable layer. A storage driver that is not overlayfs has no such directory, and
# the image's files then count too.
layer_of() {
  upper=$(awk '$5 == "/" && match($0, /upperdir=[^,]*/) { print substr($0, RSTART + 9, RLENGTH - 9) }' \
    "/proc/$1/mountinfo") || return
  case $upper in
    '') echo "/proc/$1/root/" ;;
    /*) echo ".$upper" ;;
    *) echo "$data/overlay2/$upper" ;;
  esac
}

# The KiB of the files on the host's disk that these processes have deleted and still hold open.
deleted_kb() {
  data_device=$(stat -c %d "$data")
  for pid; do printf '%s\n' "/proc/$pid/fd/"*; done |
    timeout "$seconds" xargs stat -L -c '%h %b %d %i %n' |
    awk '$1 == 0 && $2 > 0 && !seen[$3 " " $4]++' |
    {
      blocks=0
      while read -r _ size device _ path; do
        if [ "$device" = "$data_device" ] || stat -f -c %t "$path" | grep -qx 794c7630; then
          blocks=$((blocks + size))
        fi
      done
      echo $((blocks / 2))
    }
}

# count <name> <path>. Files that vanish meanwhile make du fail, but its sum is still right.
count() { timeout "$seconds" du -sxk "$2" | { read -r kb _ && echo "$id $1 $kb"; }; }

count_container() {
  IFS=: read -r id pids volumes <<END
$1
END
  # shellcheck disable=SC2046 # The pids are separate words.
  set -- $(echo "$pids" | tr , ' ')
  for pid; do layer=$(layer_of "$pid") && break; done
  count layer "$layer" &
  for volume in $(echo "$volumes" | tr , ' '); do
    disk=${volume#cloudyard-volume-}
    path=$data/cloudyard-disks/$disk/$disk.img
    [ -f "$path" ] || path=$data/volumes/$volume/_data
    count "$volume" "$path" &
  done
  echo "$id deleted $(deleted_kb "$@")"
  wait
}

# usage <seconds> <container id>:<pid>,...:<volume>,... Prints lines of a container's id, a part, and
# its KiB. The parts are `layer`, `deleted` and each volume. One that takes too long is left out.
usage() {
  seconds=$1
  shift
  for container; do count_container "$container" & done
  wait
}

# directories <pid> <volume>... Prints the host's paths of a container's writable layer and volumes.
directories() {
  layer_of "$1"
  shift
  for volume; do echo "$data/volumes/$volume/_data"; done
}

while read -r request; do
  $request </dev/null 2>/dev/null
  echo
done
