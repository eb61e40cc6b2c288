# shellcheck shell=sh
# load-host-rules.sh <nftables rules>. Runs in the host's network namespace.
set -e
printf '%s\n' "$1" | nft -f -
