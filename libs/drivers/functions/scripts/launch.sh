# shellcheck shell=sh
# launch.sh <command>... Runs a tenant's code as the first choice of the kernel's OOM killer, so that
# the supervisor survives to report the kill.
echo 1000 2>/dev/null >/proc/self/oom_score_adj
exec "$@" 2>&1
