# shellcheck shell=sh
# runtime-api.sh <socket> <line>... HAProxy's runtime API takes one line on each connection.
set -e
socket=$1
shift
for line; do
  echo "$line" | socat -t 5 - "UNIX-CONNECT:$socket"
done
