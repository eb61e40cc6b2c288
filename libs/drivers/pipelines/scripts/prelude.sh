# shellcheck shell=sh
# The start of every step's script.

# With one output stream, lines stay in order and a secret is never split between two streams.
exec 2>&1

# Docker cannot check a fencing token, so a frozen worker's late start could land after the step has
# exited. The marker file makes that second start harmless.
if [ -e /tmp/.cloudyard-step ]; then
  echo "The step's container was started again."
  exit 125
fi
true 2>/dev/null >/tmp/.cloudyard-step

# With a trap, a shell that is told to stop waits for its current command to clean up.
trap 'exit 143' TERM
set -e
