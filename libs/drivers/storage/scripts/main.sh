# shellcheck shell=bash
# The end of every disk helper's script. The files before it define functions, and the first
# argument names the one to run. disk-scripts.ts joins the files, and sets the EXIT_* variables.
set -euo pipefail
# util-linux 2.39 and later prefer fsopen(2), which older seccomp profiles refuse. Its errors are also
# worded differently from those that create_disk recognises.
export LIBMOUNT_FORCE_MOUNT2=always
"$@"
