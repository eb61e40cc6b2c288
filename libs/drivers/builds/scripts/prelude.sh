# shellcheck shell=sh
# The start of every script that runs buildah. The script runs as root of a user namespace.

# With one output stream, lines stay in order and a secret is never split between two streams.
exec 2>&1
set -e
export BUILDAH_ISOLATION=chroot
# Buildah starts itself anew several times for each COPY, and would collect garbage in each start.
export GOGC=400

# Buildah keeps its layers in STORE, and also reads those in the folders that BASE_STORES lists.
buildah() {
  for folder in $BASE_STORES; do set -- --storage-opt "overlay.imagestore=$folder" "$@"; done
  command buildah --storage-driver overlay --runroot /build/run --root "$STORE" "$@"
}
