# shellcheck shell=sh
# Gives the controllers of a cgroup v2 group to its children. A group has either processes or
# controllers for its children, so its processes move to the child `init` first.
#
# An exec can join the group between the two steps, and the kernel then refuses the second. So both
# are repeated. Once the controllers are delegated, runc puts each exec in the group of process 1.
delegate_controllers() {
  mkdir -p "$1/init"
  controllers=$(sed 's/[^ ][^ ]*/+&/g' "$1/cgroup.controllers")
  attempts=100
  while :; do
    pids=$(cat "$1/cgroup.procs")
    for pid in $pids; do
      # A process that has ended cannot be moved. One that stays behind fails the next step.
      echo "$pid" 2>/dev/null >"$1/init/cgroup.procs" || continue
    done
    if echo "$controllers" 2>/dev/null >"$1/cgroup.subtree_control"; then return 0; fi
    attempts=$((attempts - 1))
    if [ "$attempts" -eq 0 ]; then
      echo "The controllers of $1 cannot be given to its children." >&2
      return 1
    fi
    sleep 0.1
  done
}
