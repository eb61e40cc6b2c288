# shellcheck shell=sh
command -v bash >/dev/null && exec bash
exec /bin/sh
