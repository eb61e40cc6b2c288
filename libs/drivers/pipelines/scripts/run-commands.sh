# shellcheck shell=sh
# run-commands.sh <command>... Runs a step's commands in one shell, until one of them fails. The
# commands share this shell's variables, so the names here have a prefix.
cloudyard_number=0
# shellcheck disable=SC2154 # The trap itself assigns `code`.
trap 'code=$?; [ $code = 0 ] || echo "Command $cloudyard_number exited with code $code."' EXIT
for cloudyard_command do
  cloudyard_number=$((cloudyard_number + 1))
  set --
  eval "$cloudyard_command"
done
