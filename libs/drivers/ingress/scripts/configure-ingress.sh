# shellcheck shell=sh
# Makes a host's HAProxy match the files in /etc/ingress, and prints the certificates that it then
# serves. A certificate is listed for the next start only once HAProxy has accepted it.
set -e
WANTED=/etc/ingress
LOADED=/var/ingress
LIST=$LOADED/certificates.list
MAP=$LOADED/routes.map

scratch=$(mktemp -d -p /dev/shm)
trap 'rm -r "$scratch"' EXIT
cd "$scratch"
mkdir -p $LOADED

ask() { echo "$1" | socat -t 10 - UNIX-CONNECT:/dev/shm/haproxy.sock; }
# Runs the commands on the standard input through one connection.
ask_all() { { echo prompt; cat; echo quit; } | socat -t 10 - UNIX-CONNECT:/dev/shm/haproxy.sock; }
answers() { [ -n "$(ask 'show version' 2>/dev/null)" ]; }
# keep <file> replaces the copy that HAProxy starts with, in one step.
keep() { cp "$1" "$LOADED/new.$$" && mv "$LOADED/new.$$" "$LOADED/${1##*/}"; }
fail_with() { grep ALERT "$1" >&2; exit 1; }

# Writes a line "<file> <host>" for each certificate that HAProxy serves.
read_served() {
  ask "show ssl crt-list $LIST" >answer
  grep -q "^# $LIST" answer
  awk '/^\// { print $1, $NF }' answer >certificates.list
}

await_start() {
  keep $WANTED/routes.map
  keep $WANTED/haproxy.cfg
  rm -f /dev/shm/last-error
  until answers; do
    [ ! -e /dev/shm/last-error ] || fail_with /dev/shm/last-error
    sleep 0.02
  done
}

add_certificates() {
  read_served
  awk 'FILENAME == ARGV[1] { served[$1]; next } !($1 in served)' certificates.list wanted.list |
    while read -r file host; do
      [ -s "$file" ] || continue
      printf 'new ssl cert %s\nset ssl cert %s <<\n' "$file" "$file"
      cat "$file"
      printf '\ncommit ssl cert %s\nabort ssl cert %s\n' "$file" "$file"
      printf 'add ssl crt-list %s <<\n%s %s\n\n' $LIST "$file" "$host"
    done | ask_all >/dev/null
}

# A host keeps its old certificate until the new one is served.
remove_certificates() {
  read_served
  awk 'FILENAME == ARGV[1] { wanted[$2] = $1; next }
    { served[$1] = $2 }
    END {
      for (file in served) {
        host = served[file]
        if (!(host in wanted) || (wanted[host] != file && wanted[host] in served)) print file
      }
    }' wanted.list certificates.list >unwanted
  if [ -s unwanted ]; then
    sed "s|.*|del ssl crt-list $LIST &\ndel ssl cert &|" unwanted | ask_all >/dev/null
    read_served
  fi
  keep certificates.list
  xargs rm -f <unwanted
}

# A new version of the map replaces the old at once.
replace_routes() {
  cp $WANTED/routes.map .
  keep routes.map
  version=$(ask "prepare map $MAP" | sed -n 's/^New version created: //p')
  {
    sed "s|^|add map @${version:?HAProxy does not answer} $MAP |" routes.map
    echo "commit map @$version $MAP"
  } | ask_all >/dev/null
  # The last line has the version of all the files.
  last=$(tail -n 1 routes.map)
  ask "get map $MAP ${last% *}" | grep -qF "${last#* }" || { echo 'HAProxy did not take the routes.' >&2; exit 1; }
}

# Open connections stay with the old process. If the new one cannot start, the old one serves on.
reload() {
  cp $LOADED/haproxy.cfg .
  keep $WANTED/haproxy.cfg
  echo reload | socat -t 15 - UNIX-CONNECT:/dev/shm/master.sock >answer
  grep -q Success=1 answer || { keep haproxy.cfg; fail_with answer; }
}

cp $WANTED/certificates.list wanted.list
answers || await_start
add_certificates
remove_certificates
replace_routes
cmp -s $WANTED/haproxy.cfg $LOADED/haproxy.cfg || reload
cut -d ' ' -f 1 certificates.list
