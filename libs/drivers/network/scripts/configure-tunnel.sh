# shellcheck shell=sh
# Makes a host's WireGuard interface, routes and routing rules match the files in /etc/tunnel. It
# leaves alone what already matches, so no session is interrupted.
set -e
cd /etc/tunnel
# shellcheck source=/dev/null
. ./variables
RULE_PRIORITY=90
# The reverse path filter refuses everything on an interface that has no address.
PLACEHOLDER_ADDRESS=169.254.80.2

link=$(ip -oneline -4 address show to "$ADDRESS/32" | awk '{ print $2; exit }')
if [ -z "$link" ]; then
  echo "$ADDRESS is no address of this host." >&2
  exit 1
fi
link_mtu=$(ip -oneline link show dev "$link" | sed 's/.* mtu \([0-9]*\).*/\1/')
ip address replace $PLACEHOLDER_ADDRESS/32 dev "$DEVICE" scope link
ip link set dev "$DEVICE" mtu $((link_mtu - OVERHEAD)) up

# The key travels through a pipe, and is never an argument.
{
  printf '[Interface]\nListenPort = %s\nPrivateKey = ' "$PORT"
  cat private.key peers.conf
} | wg syncconf "$DEVICE" /dev/stdin

for peer in $ROUTED_PEERS; do ip route replace "$peer" dev "$DEVICE" src "$ADDRESS" table "$TABLE"; done
for peer in $(ip -4 route show table all dev "$DEVICE" | awk -v table="$TABLE" '$3 == table { print $1 }'); do
  case " $ROUTED_PEERS " in *" $peer "*) ;; *) ip route delete "$peer" table "$TABLE" ;; esac
done

# systemd-networkd removes other programs' rules, unless they have the protocol "kernel".
rules() { echo "$SELECTORS" && ip -4 rule show table "$TABLE"; }
if ! rules | cmp -s - /dev/shm/rules; then
  while [ -n "$(ip -4 rule show table "$TABLE")" ]; do ip -4 rule delete table "$TABLE"; done
  echo "$SELECTORS" | sed -n "s/..*/rule add & priority $RULE_PRIORITY table $TABLE protocol kernel/p" | ip -4 -batch -
  rules >/dev/shm/rules
fi
