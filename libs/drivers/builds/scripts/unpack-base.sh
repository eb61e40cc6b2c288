# shellcheck shell=sh
# Unpacks the image in /build/image.tar into the volume /base.
STORE=/base/store
# An interrupted run may have left a part of the image.
rm -rf "$STORE"
buildah pull --quiet docker-archive:/build/image.tar
