# shellcheck shell=sh
# remove-floating.sh <nftables rules> <routing table> <address>... Runs in the host's network namespace.
set -e
printf '%s\n' "$1" | nft -f -
table=$2
shift 2
for address; do ip -4 address flush to "$address/32"; done
while [ -n "$(ip -4 rule show table "$table")" ]; do ip -4 rule delete table "$table"; done
if ip -4 route show table all | grep -qF " table $table "; then ip -4 route flush table "$table"; fi
