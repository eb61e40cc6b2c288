# shellcheck shell=sh
# Runs in the guest's root filesystem, once its packages are installed. All else is as Debian ships it.
set -e

echo guest >/etc/hostname
echo '/dev/vdb /var/lib/docker ext4 defaults 0 0' >/etc/fstab
mkdir -p /var/lib/docker /etc/systemd/system/docker.socket.d /etc/systemd/system.conf.d

# The kernel's command line gives the address.
ln -sf ../run/systemd/resolve/stub-resolv.conf /etc/resolv.conf
systemctl enable systemd-network-generator systemd-networkd systemd-resolved

# An emulated machine misses systemd's usual deadlines.
cat >/etc/systemd/system.conf.d/slow.conf <<END
[Manager]
DefaultTimeoutStartSec=15min
DefaultDeviceTimeoutSec=15min
END

# These two ports ask for no login. The guest's only network is inside the drill's sandbox.
cat >/etc/systemd/system/docker.socket.d/tcp.conf <<END
[Socket]
ListenStream=2375
END
cat >/etc/systemd/system/shell.socket <<END
[Socket]
ListenStream=2000
Accept=yes
[Install]
WantedBy=sockets.target
END
cat >/etc/systemd/system/shell@.service <<END
[Service]
ExecStart=-/bin/sh
StandardInput=socket
END
systemctl enable shell.socket
systemctl mask apt-daily.timer apt-daily-upgrade.timer e2scrub_reap.service getty.target
