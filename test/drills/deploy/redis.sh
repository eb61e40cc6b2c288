# shellcheck shell=sh
echo 'redis:x:999:999::/data:/bin/sh' >>/etc/passwd
install -d -o 999 -g 999 /data
