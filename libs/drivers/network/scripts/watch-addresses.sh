# shellcheck shell=sh
# Answers each line of input with the host's single addresses, and then an empty line.
while read -r _; do
  ip -oneline -4 address show | grep -F '/32 '
  echo
done
