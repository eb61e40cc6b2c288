# shellcheck shell=sh
# pack.sh <absolute path>. Prints a tar archive whose one top-level entry is that file or folder.
fail() { echo "$1" >&2 && exit 1; }
command -v tar >/dev/null || fail "The instance's image has no tar, which a copy needs."
[ -e "$1" ] || fail "The instance has no $1."
# The path itself is followed if it is a link. The links inside a folder are not.
path=$(readlink -f "$1") || path=$1
[ "$path" != / ] || fail 'Copy a folder below /, and not / itself.'
exec tar -c -f - -C "${path%/*}/" "./${path##*/}"
