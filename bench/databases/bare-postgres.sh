# shellcheck shell=sh
# bare-postgres.sh <data directory>
set -e
initdb -D "$1" -U postgres --locale=C.UTF-8 --data-checksums --auth=trust
echo 'host all all all trust' >>"$1/pg_hba.conf"
exec postgres -D "$1" -h '*' -k /tmp
