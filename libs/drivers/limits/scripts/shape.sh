# shellcheck shell=sh
# Limits the bandwidth of containers. Reads one request from each line:
#
#   <container id> <its pid> devices | show | remove <device>... | add <Mbit/s> <burst bytes> <device>...
#
# `devices` lists the network devices, and starts no program. The others answer with the queueing
# disciplines of the container's network namespace as JSON, after any error. An empty line follows.
# The answer is `gone` if the pid is no longer that container's.
#
# A device can queue only what it sends. So each direction of all the devices is redirected through
# an ifb device of its own, which has the token bucket.
set -f

inside() { nsenter -n/proc/self/fd/3 "$@"; }

# Opens the namespace first, so that a pid that is reused after the check cannot lead elsewhere.
enter() {
  command exec 3<"/proc/$pid/ns/net" || return
  while read -r cgroup; do
    case $cgroup in *"$id"*) return 0 ;; esac
  done <"/proc/$pid/cgroup"
  return 1
}

devices() {
  while read -r name _; do
    case $name in *:*) echo "${name%:*}" ;; esac
  done <"/proc/$pid/net/dev"
}

show() { inside tc -json qdisc show; }

# The filters go first, since one that redirects to a missing device drops every packet.
remove() {
  printf 'qdisc del dev %s clsact\n' "$@" | inside tc -force -batch -
  printf 'link del %s\n' limit-in limit-out | inside ip -force -batch -
} >/dev/null 2>&1

add() {
  bucket="root tbf rate ${1}mbit burst $2 latency 50ms"
  redirect='protocol all u32 match u32 0 0 action mirred egress redirect dev'
  shift 2
  printf 'link add %s up type ifb\n' limit-in limit-out | inside ip -batch - || return
  {
    printf "qdisc add dev %s $bucket\n" limit-in limit-out
    for device; do
      echo "qdisc add dev $device clsact"
      echo "filter add dev $device ingress $redirect limit-in"
      echo "filter add dev $device egress $redirect limit-out"
    done
    echo 'qdisc show'
  } | inside tc -json -batch -
}

answer() {
  case $action in
    devices) devices ;;
    show) show ;;
    remove) remove "$@"; show ;;
    add) add "$@" || { shift 2; remove "$@"; show; } ;;
  esac
}

while read -r id pid action arguments; do
  # shellcheck disable=SC2086 # The arguments are separate words.
  if enter 2>/dev/null; then answer $arguments 2>&1 </dev/null; else echo gone; fi
  # An open namespace would outlive its container.
  exec 3<&-
  echo
done
