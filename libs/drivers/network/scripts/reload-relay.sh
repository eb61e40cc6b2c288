# shellcheck shell=sh
# reload-relay.sh <config file> <loaded copy>. Reloads HAProxy if its config has changed. Requests
# in progress, long polls included, finish in the old process.
set -e
if ! cmp -s "$1" "$2"; then
  kill -USR2 1
  cp "$1" "$2"
fi
