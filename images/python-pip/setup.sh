mkdir -p /etc/ssl/certs
cat /usr/share/ca-certificates/mozilla/*.crt >/etc/ssl/certs/ca-certificates.crt
ln -sf /usr/bin/python3 /usr/local/bin/python
# An image has one application, so pip may install for the whole system.
rm -f /usr/lib/python3.*/EXTERNALLY-MANAGED
# Or every start would compile the standard library anew.
python3 -m compileall -q /usr/lib/python3.* /usr/lib/python3/dist-packages
pip --version

cat >/usr/local/bin/start <<'END'
#!/bin/sh
exec python3 --version
END
