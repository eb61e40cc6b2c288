mkdir -p /etc/ssl/certs /opt/node
cat /usr/share/ca-certificates/mozilla/*.crt >/etc/ssl/certs/ca-certificates.crt

# A conda package is a zip file that holds a tar file. Node.js finds its libraries in ../lib.
for package in /downloads/*.conda; do
  unzip -p "$package" 'pkg-*.tar.zst' | zstd -d | tar -x -C /opt/node
done
rm -rf /downloads /opt/node/include /opt/node/share /opt/node/lib/node_modules /opt/node/lib/*.a \
  /opt/node/lib/lib*san.so*
ln -s /opt/node/bin/node /usr/local/bin/node
node --version

cat >/usr/local/bin/start <<'END'
#!/bin/sh
exec node --version
END
