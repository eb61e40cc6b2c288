# shellcheck shell=sh
# start-relay.sh <config file> <loaded copy>. The copy tells reload-relay.sh what HAProxy has loaded.
set -e
cp "$1" "$2"
exec haproxy -W -db -f "$1"
