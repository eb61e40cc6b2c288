# shellcheck shell=sh
# remove-tunnel.sh <interface> <routing table>. Runs in the host's network namespace. The table's
# routes go with the interface.
set -e
if ip -oneline link show | grep -qF " $1:"; then ip link delete "$1"; fi
while [ -n "$(ip -4 rule show table "$2")" ]; do ip -4 rule delete table "$2"; done
