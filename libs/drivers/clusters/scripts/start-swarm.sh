# shellcheck shell=sh
# The main process of a Swarm node. If the file $BACKUP exists, the cluster is restored from it first.
set -e
# shellcheck source=/dev/null # node-scripts.ts generates these variables.
. /cloudyard/node.env
# shellcheck source=prepare-node.sh
. /cloudyard/prepare-node.sh

# Docker reports the memory and the cores that it sees, and Swarm's scheduler fills a node up to
# that.
sed "s/^MemTotal:.*/MemTotal: $MEMORY_KB kB/" /proc/meminfo >/run/meminfo
mount --bind /run/meminfo /proc/meminfo

if [ -e "$BACKUP" ]; then
  rm -rf /var/lib/docker/swarm
  tar -xzf "$BACKUP" -C /var/lib/docker
  # With these files, Docker would wait for the other managers from the time of the backup.
  rm -f /var/lib/docker/swarm/docker-state.json /var/lib/docker/swarm/state.json
fi

(
  until docker version >/dev/null 2>&1; do sleep 0.1; done
  if [ -e "$BACKUP" ]; then
    docker swarm init --force-new-cluster --advertise-addr "$ADDRESS" >/dev/null
    rm "$BACKUP"
  fi
  # Swarm tries to pull the image before each task. With this name, the pull fails at once.
  if [ -e /usr/share/sample.tar ] && ! docker image inspect localhost/sample >/dev/null 2>&1; then
    docker import --change 'CMD trap exit TERM; httpd -f -h /www & wait' \
      /usr/share/sample.tar localhost/sample
  fi
) &

exec taskset -c "$CORES" dockerd --log-level warn --shutdown-timeout 5 \
  --log-opt max-size=10m --log-opt max-file=3 \
  --host unix:///var/run/docker.sock --host tcp://0.0.0.0:2376 --tlsverify \
  --tlscacert /cloudyard/ca.pem --tlscert /cloudyard/cert.pem --tlskey /cloudyard/key.pem
