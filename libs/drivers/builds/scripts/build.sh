# shellcheck shell=sh
# build.sh [option of `buildah build`]... Builds /build/context/FOLDER, and leaves the image's config and
# its layers in /build/image. The layers in KNOWN_LAYERS are left empty.

# Docker cannot check a fencing token, so a frozen worker's late start could land after the build
# has exited. That start must leave the result as it is.
[ ! -e /build/started ] || exit "$(cat /build/started)"
echo 125 >/build/started

# Counting a large cache takes seconds, so it is done at most once in ten minutes.
is_cache_too_large() {
  [ -z "$(find /cache -maxdepth 1 -name counted -mmin -10)" ] || return 1
  touch /cache/counted
  [ "$(du -sm /cache | cut -f 1)" -gt "$MAX_CACHE_MB" ]
}

if [ -n "$NO_CACHE" ] || is_cache_too_large; then
  echo 'Emptying the layer cache.'
  find /cache -mindepth 1 -maxdepth 1 -exec rm -rf {} +
fi

# A cached layer refers to the files of its base, so each set of bases has a store of its own.
STORE=/cache/$BASES_KEY
# Buildah keeps `RUN --mount=type=cache` in its temporary folder.
export TMPDIR=/cache/tmp
mkdir -p "$STORE" "$TMPDIR"

# A build that was killed has left its working containers, which may hold copies of its secrets.
for marker in /cache/*/in-use; do
  [ -e "$marker" ] || continue
  rm -rf "$TMPDIR"/buildah[0-9]*
  if [ "$marker" = "$STORE/in-use" ]; then buildah rm --all >/dev/null; else rm -rf "${marker%/*}"; fi
done
touch "$STORE/in-use"
buildah build --layers --force-rm --pull=never --format docker --identity-label=false \
  --file /build/Dockerfile --ignorefile /build/dockerignore --iidfile /build/id "$@" "/build/context/$FOLDER"
rm "$STORE/in-use"

# Buildah does not write a layer whose file is there already.
mkdir -p /build/image/blobs/sha256
for layer in $KNOWN_LAYERS; do : >"/build/image/blobs/sha256/$layer"; done
buildah push --quiet --compression-level 1 "$(cat /build/id)" oci:/build/image
# The JSON files there are in OCI's format, which has no health check. Docker's config replaces them.
for blob in /build/image/blobs/sha256/*; do [ "$(head -c 1 "$blob")" != '{' ] || rm "$blob"; done
buildah inspect --type image --format '{{.Config}}' "$(cat /build/id)" >/build/image/config.json
echo 0 >/build/started
