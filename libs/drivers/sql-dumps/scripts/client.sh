# shellcheck shell=bash
# Imports and exports, in a helper that has only a client's login: `bash client.sh <command>`. The file
# `engine.sh` holds what differs between engines. The environment has HOST, PORT, USERNAME, DATABASE and
# SSL_MODE, and the first line of input has the password.
set -euo pipefail
export LC_ALL=C
ETC=/etc/cloudyard
read -r _ PASSWORD
PASSWORD=$(base64 -d <<<"$PASSWORD")
# shellcheck disable=SC2034 # The engines' scripts read it.
AUTHORITIES=$ETC/authorities.pem
# shellcheck source=/dev/null # Each engine has its own file, which is checked by itself.
. $ETC/engine.sh

# Ends with the status that tells a worker not to try again.
refuse() { echo "$*" >&2; exit 3; }

# Prints the contents of input that `framed` has made. Fails if the input breaks off.
read_frames() {
  local size
  while read -r size; do
    ((size > 0)) || return 0
    head -c "$size"
  done
  return 1
}

# Runs a command on the frames. They are all read whatever it does, as `HelperContainers` requires.
with_input() {
  read_frames | {
    trap 'cat >/dev/null' EXIT
    "$@"
  }
}

# Sends a command's output gzipped, in the way that `HelperContainers.streamOutput` requires.
send() {
  "$@" | gzip -1 | dd bs=64K 2>/tmp/sent
  printf '\nsent %s\n' "$(sed -n 's/ byte.*//p' /tmp/sent)" >&2
  read -r _
}

"$@"
