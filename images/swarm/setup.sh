mkdir -p /etc/ssl/certs /run /var/lib/docker
cat /usr/share/ca-certificates/mozilla/*.crt >/etc/ssl/certs/ca-certificates.crt
[ -e /var/run ] || ln -s /run /var/run
for program in iptables iptables-save iptables-restore ip6tables; do
  ln -sf xtables-nft-multi "/usr/sbin/$program"
done

# An image that every node loads, so that a cluster without a registry has something to run.
mkdir -p /sample/bin /sample/www
libraries=$(LD_TRACE_LOADED_OBJECTS=1 busybox | grep -o '/[^ ]*')
# shellcheck disable=SC2086 # Each library is an argument of its own.
tar -ch /bin/busybox $libraries 2>/dev/null | tar -x -C /sample
for applet in $(busybox --list); do [ -e "/sample/bin/$applet" ] || ln -s busybox "/sample/bin/$applet"; done
echo 'Hello from a cluster in Cloudyard.' >/sample/www/index.html
tar -c -C /sample . >/usr/share/sample.tar
rm -r /sample

cat >/usr/local/bin/start <<'END'
#!/bin/sh
exec dockerd --version
END
