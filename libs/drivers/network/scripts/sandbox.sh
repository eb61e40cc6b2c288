# shellcheck shell=sh
# sandbox.sh <rules file>. The main process of a sandbox container: it loads the rules, and then
# keeps the network namespace alive.
set -e
nft --file "$1"
exec sleep 2147483647
