# shellcheck shell=sh
# back-up-swarm.sh <target file>. The Docker daemon is paused while its state is copied. Its
# containers keep running.
set -e
daemon=$(cat /var/run/docker.pid)
trap 'kill -CONT "$daemon"; rm -rf /var/lib/docker/copy' EXIT
mkdir -p /var/lib/docker/copy
kill -STOP "$daemon"
cp -a /var/lib/docker/swarm /var/lib/docker/copy
kill -CONT "$daemon"
tar -czf "$1" -C /var/lib/docker/copy swarm
