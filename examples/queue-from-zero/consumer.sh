# shellcheck shell=sh
# Moves each message to another queue, slowly. Told to stop, it finishes the one in hand.
trap 'stopping=1' TERM
api() { curl -sf -H "X-API-Key: $API_KEY" "$@"; }
field() { echo "$message" | sed -n "s/.*\"$1\":\"\([^\"]*\)\".*/\1/p"; }
jobs=$CLOUDYARD_API_URL/queues/example-jobs/messages

while [ -z "$stopping" ]; do
  message=$(api "$jobs?wait_seconds=1") || sleep 1
  handle=$(field receipt_handle)
  [ -n "$handle" ] || continue
  sleep 0.4
  api -o /dev/null "$CLOUDYARD_API_URL/queues/example-done/messages" -d "{\"body\": \"$(field body)\"}" &&
    api -X DELETE "$jobs/$handle"
done
