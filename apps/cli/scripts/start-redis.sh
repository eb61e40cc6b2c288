# shellcheck shell=sh
# Starts Redis in a container, with the settings in CONFIG.
printf %s "$CONFIG" >/tmp/redis.conf
exec redis-server /tmp/redis.conf
