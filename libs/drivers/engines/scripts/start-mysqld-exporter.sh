# shellcheck shell=sh
# start-mysqld-exporter.sh <flag>... CLIENT_OPTIONS is the text of an option file. The exporters of
# Debian 12 and 13 share no variable or flag for a login, but both read such a file.
set -e
umask 077
printf '%s\n' "$CLIENT_OPTIONS" >/tmp/my.cnf
exec prometheus-mysqld-exporter --config.my-cnf=/tmp/my.cnf "$@"
