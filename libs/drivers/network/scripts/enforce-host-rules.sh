# shellcheck shell=sh
# enforce-host-rules.sh <nftables rules> <the API's address for VPCs>. Runs in the host's network
# namespace. It loads the rules, adds the address, and prints the host's routes and resolvers.
set -e
printf '%s\n' "$1" | nft -f -
ip address replace "$2/32" dev lo scope host
ip -4 -json route show table all
cat /etc/resolv.conf
