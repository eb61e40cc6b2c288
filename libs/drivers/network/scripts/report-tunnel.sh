# shellcheck shell=sh
# report-tunnel.sh <interface>. Runs in a host's tunnel container. It applies the present files, and
# prints the tunnel's state, its public key, and the age in seconds of each peer's last handshake.
set -e
if [ ! -s /dev/shm/state ]; then
  [ -e /dev/shm/last-error ] || exit 0
  cat /dev/shm/last-error >&2
  exit 1
fi
cat /dev/shm/state
if grep -qx unsupported /dev/shm/state; then exit 0; fi

sh /etc/tunnel/configure.sh
echo "key $(wg show "$1" public-key)"
wg show "$1" latest-handshakes | while read -r peer at; do
  age=$(($(date +%s) - at))
  if [ "$at" != 0 ]; then echo "handshake $peer $((age > 0 ? age : 0))"; fi
done
