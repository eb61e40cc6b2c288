# shellcheck shell=sh
cp -a /from/node/bin /from/node/lib /usr/local/
echo 'node:x:1000:1000::/home/node:/bin/sh' >>/etc/passwd
echo 'node:x:1000:' >>/etc/group
# There is no route out, so npm answers from this.
mkdir -p /var/cache/npm
cp -a /from/npm/_cacache /var/cache/npm/
