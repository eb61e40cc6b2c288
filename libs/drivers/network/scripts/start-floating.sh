# shellcheck shell=sh
# The main process of a host's container for floating addresses. keepalived runs only while HAProxy
# does, so a host never holds an address that it cannot serve. /dev/shm is empty at each start.
cd /dev/shm || exit

# Runs a server, and ends the container when that server ends.
supervise() { { "$@"; kill $$; } & }

stop() {
  for file in keepalived.pid haproxy.pid; do [ ! -s $file ] || kill "$(cat $file)"; done
  wait
  exit
}

# HAProxy would share its ports with another program that allows it, so they are tried beforehand.
prepare() {
  sh /etc/floating/configure.sh || return
  sed -n 's/^ *bind [0-9.]*:\([0-9]*\).*/\1/p' haproxy.cfg | while read -r port; do
    if [ -n "$(ss -Hltn "sport = $port")" ]; then
      echo "Another program listens on TCP port $port." >&2
      exit 1
    fi
  done
}

trap stop TERM
until prepare 2>error; do
  cat error >&2
  cp error last-error
  sleep 2
done
supervise haproxy -W -db -f /dev/shm/haproxy.cfg -p /dev/shm/haproxy.pid
until [ -S haproxy.sock ]; do sleep 0.05; done
supervise keepalived --dont-fork --log-console --no-syslog --vrrp --use-file /dev/shm/keepalived.conf \
  --pid /dev/shm/keepalived.pid --vrrp_pid /dev/shm/vrrp.pid
until [ -s vrrp.pid ]; do sleep 0.05; done
touch started
wait
