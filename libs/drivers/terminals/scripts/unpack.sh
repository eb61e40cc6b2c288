# shellcheck shell=sh
# unpack.sh <absolute path> <name>. Reads a tar archive whose one top-level entry is <name>. That goes
# into the path if it is a folder, and otherwise becomes the path. A file is replaced only once it is whole.
fail() { echo "$1" >&2 && exit 1; }
command -v tar >/dev/null || fail "The instance's image has no tar, which a copy needs."
target=$1
[ ! -d "$1" ] || target=${1%/}/$2
folder=${target%/*}/
[ -d "$folder" ] || fail "The instance has no folder $folder."
[ ! -d "$target" ] || exec tar -x -o -f - -C "$folder"

staging=$(mktemp -d "$folder.cloudyard-XXXXXX") || exit 1
trap 'rm -rf "$staging"' EXIT
trap 'exit 1' HUP
tar -x -o -f - -C "$staging" && mv -f "$staging/$2" "$target"
