mkdir -p /etc/ssl/certs
cat /usr/share/ca-certificates/mozilla/*.crt >/etc/ssl/certs/ca-certificates.crt

# Debian's npm depends on thousands of files that it never reads. Every build host unpacks the image.
rm -rf /usr/share/nodejs/@types /usr/lib/*/libcrypto.a /usr/lib/*/libssl.a
find /usr/share/nodejs -type f \( -name '*.ts' -o -name '*.map' -o -name '*.md' \) -exec rm {} +
find /usr/share/doc -type f ! -name copyright -exec rm {} +
npm --version

cat >/usr/local/bin/start <<'END'
#!/bin/sh
exec node --version
END
