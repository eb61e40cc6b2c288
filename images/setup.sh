# Runs first in every system image. Packages may have been only unpacked, so this does what their
# own scripts would have done. Each image's setup.sh then writes its default command, `start`.
busybox mkdir -p /usr/local/bin
for applet in $(busybox --list); do
  busybox which "$applet" >/dev/null || busybox ln -sf /bin/busybox "/bin/$applet"
done
[ -e /etc/passwd ] || cp /usr/share/base-passwd/passwd.master /etc/passwd
[ -e /etc/group ] || cp /usr/share/base-passwd/group.master /etc/group
chmod 1777 /tmp
rm -rf /etc/apt /var/lib/apt /var/cache /usr/share/man /usr/share/locale /usr/share/info
touch /usr/local/bin/start
chmod 755 /usr/local/bin/start
