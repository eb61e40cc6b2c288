# shellcheck shell=sh
# The main process of a k3s node. If the file $BACKUP exists, the cluster is restored from it first.
set -e
# shellcheck source=/dev/null # node-scripts.ts generates these variables.
. /cloudyard/node.env
# shellcheck source=prepare-node.sh
. /cloudyard/prepare-node.sh

# The kubelet's directory holds pods' local volumes, which must outlive the container.
mkdir -p /var/lib/rancher/k3s/kubelet /var/lib/kubelet
mount --bind /var/lib/rancher/k3s/kubelet /var/lib/kubelet

if [ -e "$BACKUP" ]; then
  k3s server --cluster-reset --cluster-reset-restore-path="$BACKUP"
  rm "$BACKUP"
fi
exec k3s "$COMMAND"
