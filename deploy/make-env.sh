#!/bin/sh
# Writes the .env that docker-compose.yml needs, with new secrets.
set -eu
cd "$(dirname "$0")/.."

if [ -e .env ]; then
  echo '.env exists, and is left as it is: what is stored can be read only with its keys.' >&2
  exit 1
fi

if [ "$(uname)" = Linux ]; then
  socket=${DOCKER_HOST:-unix:///var/run/docker.sock}
  socket=${socket#unix://}
  if [ ! -S "$socket" ]; then
    echo "There is no Docker socket at $socket. Start Docker, or set DOCKER_HOST to unix://PATH." >&2
    exit 1
  fi
  group=$(stat -L -c %g "$socket")
else
  # Docker Desktop mounts the socket of its virtual machine, which is root's.
  socket=/var/run/docker.sock
  group=0
fi

key() { head -c 32 /dev/urandom | base64; }
# These go into URLs, so they are hexadecimal.
password() { od -An -N24 -tx1 /dev/urandom | tr -d ' \n'; }

umask 077
cat >.env <<END
CLOUDYARD_MASTER_KEY=$(key)
CLOUDYARD_WORKER_KEY=$(key)
CLOUDYARD_OPERATOR_KEY=cyk_$(password)
CLOUDYARD_DISCOVERY_TOKEN=$(password)
POSTGRES_PASSWORD=$(password)
REDIS_PASSWORD=$(password)
GRAFANA_PASSWORD=$(password)
DOCKER_SOCKET=$socket
DOCKER_GID=$group
END
echo "Wrote .env. Back it up. The operator's API key is its CLOUDYARD_OPERATOR_KEY."
