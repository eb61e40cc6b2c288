cat >/usr/local/bin/start <<'END'
#!/bin/sh
exec wireguard-go --version
END
