# shellcheck shell=sh
# Runs in a host's container for floating addresses. It applies the present files, and prints "up" and
# the addresses that are on none of the host's links. It prints nothing while the container starts.
set -e
if [ ! -e /dev/shm/started ]; then
  [ -e /dev/shm/last-error ] || exit 0
  cat /dev/shm/last-error >&2
  exit 1
fi
sh /etc/floating/configure.sh
echo up
cat /dev/shm/unlinked
