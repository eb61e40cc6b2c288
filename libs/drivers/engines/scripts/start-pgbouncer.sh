# shellcheck shell=sh
# start-pgbouncer.sh <config file>
config=$1
# shellcheck disable=SC3045 # POSIX lacks -n, but dash and BusyBox both have it.
ulimit -n 4096
exec pgbouncer "$config"
