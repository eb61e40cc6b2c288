# shellcheck shell=bash
# The end of every disk helper's script. The files before it define functions, and the first
# argument names the one to run. disk-scripts.ts joins the files, and sets the EXIT_* variables.
set -euo pipefail
"$@"
