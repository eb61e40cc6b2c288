# shellcheck shell=sh
# check-exporter.sh <port>. Succeeds if the exporter answers, and reports that its server is up.
wget -qO- "http://127.0.0.1:$1/metrics" | grep -E '^[a-z]+_up 1$'
