# shellcheck shell=sh disable=SC2034 # usage.sh reads these variables.
# Follows usage.sh in the host's agent, with Docker's data directory as its argument. It measures the
# volumes on each line of input, and ends each answer with an empty line.
disks=.$1/cloudyard-disks
volumes=.$1/volumes
mountinfo=/dev/shm/mountinfo.$$
trap 'rm -f "$mountinfo"' EXIT

# This process's parent is the container runtime, which sees the host's files and mounts. Its first
# parent ends soon after the start, so this may need another try.
look_at_host() {
  read -r _ _ _ parent _ </proc/$$/stat && cd "/proc/$parent/root" &&
    cat "/proc/$parent/mountinfo" >"$mountinfo"
}

while read -r ids; do
  until look_at_host; do sleep 0.1; done
  # shellcheck disable=SC2086 # The ids are separate words.
  measure_usage $ids </dev/null
  echo
done
