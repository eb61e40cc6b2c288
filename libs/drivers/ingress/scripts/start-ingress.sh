# shellcheck shell=sh
# The main process of a host's ingress. HAProxy starts with what it last accepted, which
# configure-ingress.sh keeps in /var/ingress. It is tried again for as long as a port is busy.
mkdir -p /var/ingress /etc/ingress/certs
chmod 700 /var/ingress /etc/ingress
cd /var/ingress || exit

touch certificates.list
for file in routes.map haproxy.cfg; do [ -s $file ] || cp /etc/ingress/$file .; done

while :; do
  # One missing file would keep HAProxy from serving any domain.
  while read -r file host; do
    [ ! -s "$file" ] || echo "$file $host"
  done <certificates.list >present.list
  mv present.list certificates.list

  haproxy -W -db -S /dev/shm/master.sock -f /var/ingress/haproxy.cfg 2>&1 | tee /dev/shm/output
  mv /dev/shm/output /dev/shm/last-error
  sleep 1
done
