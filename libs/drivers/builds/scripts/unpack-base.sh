# shellcheck shell=sh
# unpack-base.sh <bytes> Reads an image's archive from stdin, and unpacks it into the volume /base.
head -c "$1" >/build/image.tar
STORE=/base/store
# An interrupted run may have left a part of the image.
rm -rf "$STORE"
buildah pull --quiet docker-archive:/build/image.tar
