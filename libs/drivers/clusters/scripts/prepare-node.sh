# shellcheck shell=sh
# Every node's start script sources this first. It lets the node create cgroups and mounts beneath
# its own.
mount --make-rshared /
mount -o remount,bind,rw /sys
if [ -e /sys/fs/cgroup/cgroup.controllers ]; then
  mount -o remount,rw /sys/fs/cgroup
  # In cgroup v2 a group has either processes or controllers for its children, but not both.
  mkdir -p /sys/fs/cgroup/init
  pids=$(cat /sys/fs/cgroup/cgroup.procs)
  for pid in $pids; do
    [ ! -e "/proc/$pid" ] || echo "$pid" >/sys/fs/cgroup/init/cgroup.procs
  done
  controllers=$(cat /sys/fs/cgroup/cgroup.controllers)
  for controller in $controllers; do
    echo "+$controller" >/sys/fs/cgroup/cgroup.subtree_control
  done
else
  hierarchies=$(awk '$3 == "cgroup" { print $2 }' /proc/mounts)
  for hierarchy in $hierarchies; do
    mount -o remount,bind,rw "$hierarchy"
  done
fi
