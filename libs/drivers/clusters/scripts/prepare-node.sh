# shellcheck shell=sh
# Every node's start script sources this first. It lets the node create cgroups and mounts beneath
# its own.
# shellcheck source=delegate-controllers.sh
. /cloudyard/delegate-controllers.sh

mount --make-rshared /
mount -o remount,bind,rw /sys
if [ -e /sys/fs/cgroup/cgroup.controllers ]; then
  mount -o remount,rw /sys/fs/cgroup
  delegate_controllers /sys/fs/cgroup
else
  hierarchies=$(awk '$3 == "cgroup" { print $2 }' /proc/mounts)
  for hierarchy in $hierarchies; do
    mount -o remount,bind,rw "$hierarchy"
  done
fi
