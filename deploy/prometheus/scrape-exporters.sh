#!/bin/sh
# scrape-exporters.sh <Prometheus' options>... Runs Prometheus with exporters.yml, which cannot read
# the environment itself.
set -eu
: "${CLOUDYARD_DISCOVERY_TOKEN:?add it to .env, with 16 or more random characters}"

folder=$(mktemp -d)
printf %s "$CLOUDYARD_DISCOVERY_TOKEN" >"$folder/token"
# An api that is published on every address is reached through the loopback.
api=$(echo "$API_ADDRESS" | sed 's/^0\.0\.0\.0:/127.0.0.1:/')
sed -e "s|//API_ADDRESS/|//$api/|" -e "s|//PROMETHEUS_ADDRESS/|//$PROMETHEUS_ADDRESS/|" \
  "$(dirname "$0")/exporters.yml" >"$folder/prometheus.yml"

# The samples are queried at the main Prometheus, so this one keeps few and takes any free port.
exec prometheus --config.file="$folder/prometheus.yml" --storage.tsdb.retention.time=2h \
  --web.listen-address=127.0.0.1:0 "$@"
