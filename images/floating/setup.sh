cat >/usr/local/bin/start <<'END'
#!/bin/sh
exec keepalived --version
END
