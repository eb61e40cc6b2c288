# shellcheck shell=sh
# receive-image.sh <bytes> <command>... Saves an archive from stdin, and then runs the command. The
# sender would wait for ever if the command failed before all was read.
head -c "$1" | { cat >/build/image.tar || cat >/dev/null; }
shift
exec "$@"
