cat >/usr/local/bin/start <<'END'
#!/bin/sh
exec redis-server
END
