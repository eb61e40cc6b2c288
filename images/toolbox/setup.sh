ln -sf /bin/nc.openbsd /bin/nc
mkdir -p /etc/ssl/certs /srv/www
cat /usr/share/ca-certificates/mozilla/*.crt >/etc/ssl/certs/ca-certificates.crt

cat >/usr/local/bin/start <<'END'
#!/bin/sh
echo "Hello from $(hostname), an instance in Cloudyard." >/srv/www/index.html
echo "Serving /srv/www on port 80"
exec busybox httpd -f -vv -p 80 -h /srv/www
END
