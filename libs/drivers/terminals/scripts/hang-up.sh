# shellcheck shell=sh
# hang-up.sh <NAME=value>. Sends SIGHUP to the exec that has this variable, and to its process group.
# The parent of an exec is outside the container, and so has the id 0.
for process in /proc/[0-9]*; do
  grep -q '^PPid:[[:space:]]*0$' "$process/status" || continue
  tr '\0' '\n' <"$process/environ" | grep -qxF "$1" || continue
  kill -HUP "-${process#/proc/}" || kill -HUP "${process#/proc/}"
done 2>/dev/null
