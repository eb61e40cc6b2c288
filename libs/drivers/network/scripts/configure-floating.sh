# shellcheck shell=sh
# Makes a host's firewall, keepalived and HAProxy match the files in /etc/floating. It keeps what
# they have loaded in /dev/shm, and reloads only what has changed.
set -e
cd /dev/shm
FILES=/etc/floating
# shellcheck source=/dev/null
. $FILES/variables
RULE_PRIORITY=91
# ROUTER_IDS has a word <address>=<router id> for each floating address.

own_link=$(ip -oneline -4 address show to "$OWN_ADDRESS/32" | awk '{ print $2; exit }')
if [ -z "$own_link" ]; then
  echo "$OWN_ADDRESS is no address of this host." >&2
  exit 1
fi

nft --file $FILES/rules.nft
ip route replace local default dev lo table "$TABLE"
if [ -z "$(ip -4 rule show table "$TABLE")" ]; then
  ip -4 rule add fwmark "$TABLE" priority $RULE_PRIORITY table "$TABLE" protocol kernel
fi

# instance <address> <router id> <link>. All hosts have one priority, and none takes an address back.
instance() {
  echo "vrrp_instance address_$2 {
    state BACKUP
    nopreempt
    interface $own_link
    virtual_router_id $2
    advert_int 1
    garp_master_refresh 30
    virtual_ipaddress {
      $1/32 dev $3
    }"
  if [ -n "$PEERS" ]; then
    echo "unicast_src_ip $OWN_ADDRESS
    check_unicast_src
    unicast_peer {"
    echo "$PEERS" | tr ' ' '\n'
    echo '}'
  fi
  echo '}'
}

# Without a name, keepalived looks up the host's own, which takes seconds where DNS does not answer.
echo 'global_defs {
  router_id cloudyard
}' >keepalived.new
: >unlinked
for floating in $ROUTER_IDS; do
  address=${floating%=*}
  link=$(ip -4 route show to match "$address" scope link | awk '$1 != "default" { link = $3 } END { print link }')
  if [ -n "$link" ]; then instance "$address" "${floating#*=}" "$link"; else echo "$address" >>unlinked; fi
done >>keepalived.new

# load <file> <name of the loaded copy>. It fails if nothing has changed, or the servers have yet to start.
load() { ! cmp -s "$1" "$2" && cp "$1" "$2" && [ -e started ]; }

if load keepalived.new keepalived.conf; then kill -HUP "$(cat keepalived.pid)"; fi

# keepalived does not remove an address that was withdrawn while it was not running.
touch $FILES/known
for floating in $(tr ' ' '\n' <$FILES/known); do
  case " $ROUTER_IDS" in *" ${floating%=*}="*) ;; *) ip -4 address flush to "${floating%=*}/32" ;; esac
done
echo "$ROUTER_IDS" >$FILES/known

# A new version of the map replaces the old at once, and leaves no old process behind as a reload does.
ask_haproxy() { socat -t 5 - UNIX-CONNECT:haproxy.sock; }
if [ -e started ] && ! cmp -s $FILES/ports.map ports.map; then
  version=$(echo "prepare map $FILES/ports.map" | ask_haproxy | sed -n 's/^New version created: //p')
  {
    echo prompt
    sed "s|^|add map @${version:?HAProxy does not answer} $FILES/ports.map |" $FILES/ports.map
    echo "commit map @$version $FILES/ports.map"
    echo quit
  } | ask_haproxy >/dev/null
  cp $FILES/ports.map ports.map
fi
if load $FILES/haproxy.cfg haproxy.cfg; then kill -USR2 "$(cat haproxy.pid)"; fi
