# shellcheck shell=sh
echo 'postgres:x:999:999::/var/lib/postgresql:/bin/sh' >>/etc/passwd
install -d -o 999 -g 999 -m 700 /var/lib/postgresql/data
ln -sf /usr/lib/postgresql/*/bin/* /usr/local/bin/

# What the official entrypoint does with the variables that the Compose file sets.
cat >/usr/local/bin/start <<'END'
#!/bin/bash -e
if [ ! -s "$PGDATA/PG_VERSION" ]; then
  initdb --username="$POSTGRES_USER" --pwfile=<(echo "$POSTGRES_PASSWORD") --locale=C.UTF-8
  echo 'host all all all scram-sha-256' >>"$PGDATA/pg_hba.conf"
  echo "listen_addresses = '*'" >>"$PGDATA/postgresql.conf"
  echo "CREATE DATABASE $POSTGRES_USER" | postgres --single postgres
fi
exec "$@"
END
