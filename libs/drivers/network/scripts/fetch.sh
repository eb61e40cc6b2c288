# shellcheck shell=sh
# fetch.sh <url>... GETs all the URLs at once. For each one it prints a line with curl's exit code,
# the HTTP status, and in base64 the lines of the body that contain one of the lines of KEEP.
# TIMEOUT_SECONDS, MAX_PAGE_KB and MAX_KEPT_BYTES are the limits.
cd "$(mktemp -d)" || exit
trap 'rm -r "$PWD"' EXIT
# This limit is in blocks of 512 bytes.
ulimit -f $((2 * MAX_PAGE_KB))

count=0
for url; do
  count=$((count + 1))
  {
    status=$(curl -sg -m "$TIMEOUT_SECONDS" -o $count -w '%{http_code}' --url "$url")
    echo "$? $status" >$count.end
  } &
done
wait

for n in $(seq $count); do
  # One byte more than the limit is kept, so that the reader can tell that there was too much.
  kept=$(grep -sF -e "$KEEP" "$n" | head -c $((MAX_KEPT_BYTES + 1)) | base64 -w 0)
  echo "$(cat "$n.end") $kept"
done
