# shellcheck shell=sh
# back-up-k3s.sh <target file>. k3s appends the node and the time to a snapshot's name, and never
# removes a snapshot that was taken on request.
set -e
cd /var/lib/rancher/k3s/server/db
rm -f snapshots/cloudyard-*
k3s etcd-snapshot save --name cloudyard
cp snapshots/cloudyard-* "$1"
k3s etcd-snapshot delete "$(basename snapshots/cloudyard-*)"
