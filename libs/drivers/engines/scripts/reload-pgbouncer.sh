# shellcheck shell=sh
# Process 1 is Docker's init, which passes the signal on to PgBouncer.
kill -HUP 1
