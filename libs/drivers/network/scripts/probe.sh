# shellcheck shell=sh
# probe.sh <timeout in seconds>. Reads two lines at a time: one of `address:port` pairs, and one of
# URLs. It tries them all at once, and prints each pair that accepts a connection, the position and
# the HTTP status of each URL, and then an empty line.
set -f
seconds=$1
while read -r sockets && read -r urls; do
  for socket in $sockets; do
    { nc -z -w "$seconds" "${socket%:*}" "${socket#*:}" && echo "$socket open"; } </dev/null &
  done
  set --
  for url in $urls; do set -- "$@" --output /dev/null --url "$url"; done
  [ $# = 0 ] || curl --silent --globoff --max-time "$seconds" --write-out '%{urlnum} %{http_code}\n' \
    --parallel --parallel-immediate --parallel-max $# "$@" </dev/null
  wait
  echo
done
