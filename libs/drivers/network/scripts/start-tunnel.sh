# shellcheck shell=sh
# start-tunnel.sh <interface>. The main process of a host's tunnel container. /dev/shm is empty at
# each start, so its file "state" tells report-tunnel.sh how far this start has come.
set -e
device=$1
key=/etc/tunnel/private.key
RETRY_SECONDS=15

if [ ! -s $key ]; then
  (umask 077 && wg genkey >$key.new)
  sync $key.new
  mv $key.new $key
fi

start_wireguard_go() {
  mkdir -p /dev/net /var/run/wireguard
  [ -e /dev/net/tun ] || mknod /dev/net/tun c 10 200 || return
  rm -f "/var/run/wireguard/$device.sock"
  wireguard-go --foreground "$device" &
  until [ -S "/var/run/wireguard/$device.sock" ]; do
    kill -0 $! || return
    sleep 0.05
  done
}

# The kernel's interface outlives the container, and goes on carrying traffic meanwhile.
if ip -oneline link show type wireguard | grep -qF " $device:" || ip link add "$device" type wireguard; then
  state=kernel
  sleep 2147483647 &
elif start_wireguard_go; then
  state=wireguard-go
else
  echo unsupported >/dev/shm/state
  exec sleep $RETRY_SECONDS
fi

# At boot the host may not have its address yet.
until sh /etc/tunnel/configure.sh 2>/dev/shm/error; do
  cat /dev/shm/error >&2
  cp /dev/shm/error /dev/shm/last-error
  kill -0 $!
  sleep 2
done
echo "$state" >/dev/shm/state
wait $!
