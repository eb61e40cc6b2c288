# shellcheck shell=sh
# enforce-host-rules.sh <rules> <rules that keep VPCs apart> <the API's address for VPCs> <the relay's
# port>. Runs in the host's network namespace. It loads the rules and adds the address. It then prints
# the host's routes, resolvers and features, which host-report.ts reads.
set -e
printf '%s\n' "$1" | nft -f -
if printf '%s\n' "$2" | nft -f -; then echo 'has vpc_isolation'; fi
ip address replace "$3/32" dev lo scope host

ip -4 -json route show table all
cat /etc/resolv.conf
echo
awk '/^Max open files/ { print "open_files", $4, $5 }' /proc/self/limits
if [ -d /proc/sys/net/bridge ]; then echo 'has bridge_filter'; fi
if nft list tables ip | grep -qx 'table ip docker-bridges'; then echo 'has nftables_backend'; fi
# ufw leaves its chains behind when it is turned off, but not the policy.
if nft list chain ip filter INPUT 2>/dev/null | grep -q 'policy drop' &&
  ufw_rules=$(nft list chain ip filter ufw-user-input 2>/dev/null) &&
  ! echo "$ufw_rules" | grep -qw "$4"; then
  echo 'has ufw_in_the_way'
fi
