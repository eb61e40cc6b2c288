# shellcheck shell=sh
# A web server that spends some CPU on each request to /cgi-bin/work, and answers with its name.
mkdir -p /srv/www/cgi-bin
echo ok >/srv/www/index.html
cat >/srv/www/cgi-bin/work <<'END'
#!/bin/sh
head -c 4000000 /dev/zero | sha256sum >/dev/null
printf 'Content-Type: text/plain\r\n\r\n%s' "$(hostname)"
END
chmod +x /srv/www/cgi-bin/work
exec busybox httpd -f -p 80 -h /srv/www
