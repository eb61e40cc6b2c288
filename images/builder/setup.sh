mkdir -p /etc/ssl/certs /etc/containers /home/builder /build /cache /base
cat /usr/share/ca-certificates/mozilla/*.crt >/etc/ssl/certs/ca-certificates.crt

# Buildah runs as this user, who is root only in a user namespace. Docker gives an empty volume the
# owner of the folder that it is mounted on.
echo 'builder:x:1000:1000::/home/builder:/bin/sh' >>/etc/passwd
echo 'builder:x:1000:' >>/etc/group
echo 'builder:100000:65536' | tee /etc/subuid >/etc/subgid
chown builder:builder /home/builder /build /cache /base

# No program is setuid. The two that set up the namespace each get the one capability that they need.
find / -xdev -type f -perm /6000 -exec chmod a-s {} +
setcap cap_setuid=ep /usr/bin/newuidmap
setcap cap_setgid=ep /usr/bin/newgidmap

# Buildah insists on finding its network helper, but never runs it: a build has its container's network.
mkdir -p /usr/lib/podman
ln -sf /bin/false /usr/lib/podman/netavark

cat >/usr/local/bin/start <<'END'
#!/bin/sh
exec buildah --version
END
