# shellcheck shell=sh
# The main process of the boot plugin. Docker starts its plugins first, and starts no container until
# each has opened its socket, or has had about 10 s to do so. What this prints goes to Docker's log.
#
# TABLE is our main nftables table, API_ADDRESS the API's address for VPCs, and ENGINE the engine's
# socket. OUR_CONTAINERS is a filter for its listing, and DISK_HELPER the name of a container.

# If only Docker has restarted, the kernel still has the rules, and they may be newer than these.
restore_firewall() {
  nft list tables | grep -qx "table $TABLE" && return
  nft --file /rules.nft || return
  nft --file /isolation.nft
  ip address show dev lo | grep -qF " $API_ADDRESS/" || ip address add "$API_ADDRESS/32" dev lo scope host
}

# engine <method> <path> [<JSON>]
engine() {
  printf '%s %s HTTP/1.0\r\nContent-Type: application/json\r\nContent-Length: %s\r\n\r\n%s' \
    "$1" "$2" "${#3}" "$3" | nc.openbsd -U "$ENGINE"
}

# field <name>: the first string of that name in the input. The engine's own come before any label.
field() { grep -o "\"$1\":\"[^\"]*" | head -n 1 | cut -d '"' -f 4; }

# A plugin's own mounts do not reach the host, so a helper container makes them.
mount_disks() {
  helper=/containers/$DISK_HELPER
  engine DELETE "$helper?force=1" >/dev/null
  engine POST "/containers/create?name=$DISK_HELPER" "$(cat /disk-helper.json)" >/dev/null
  engine POST "$helper/start" >/dev/null
  echo "Mounting disks: $(engine POST "$helper/wait" | tail -n 1)"
  engine DELETE "$helper?force=1" >/dev/null
}

# start_sandbox <id>. It succeeds only once the security groups' rules are in force there.
start_sandbox() {
  engine POST "/containers/$1/start" >/dev/null
  load='{"Cmd": ["nft", "--file", "/etc/rules.nft"], "AttachStdout": true}'
  exec_id=$(engine POST "/containers/$1/exec" "$load" | field Id)
  engine POST "/exec/$exec_id/start" '{}' >/dev/null
  engine GET "/exec/$exec_id/json" | grep -q '"Running":false,"ExitCode":0,'
}

# Docker tries each container once. It fails on one whose sandbox is down, or whose disk is not mounted.
retry_start() {
  state=$(engine GET "/containers/$1/json")
  echo "$state" | field Error | grep -qE 'cannot join network|failed to mount local volume' || return 0
  echo "$state" | grep -q '"RestartPolicy":{"Name":"no"' && return
  network=$(echo "$state" | field NetworkMode)
  case $network in container:*) start_sandbox "${network#container:}" || return ;; esac
  echo "Starting container $1: $(engine POST "/containers/$1/start" | head -n 1)"
}

start_the_rest() {
  until engine GET /_ping 2>/dev/null | grep -q '^HTTP/1.. 200'; do sleep 1; done
  mount_disks
  stopped=$(engine GET "/containers/json?all=1&filters=$OUR_CONTAINERS")
  for id in $(echo "$stopped" | grep -oE '"Id":"[0-9a-f]{64}' | cut -d '"' -f 4); do retry_start "$id"; done
}

trap exit TERM
rm -f /run/docker/plugins/boot.sock
restore_firewall
nc.openbsd -lkdU /run/docker/plugins/boot.sock &
start_the_rest &
wait
