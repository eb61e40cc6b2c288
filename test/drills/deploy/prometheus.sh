# shellcheck shell=sh
cp /from/prometheus /usr/local/bin/
mkdir /prometheus
chown nobody /prometheus
